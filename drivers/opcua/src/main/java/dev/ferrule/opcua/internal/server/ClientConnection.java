package dev.ferrule.opcua.internal.server;

import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Connection;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;

/**
 * Paces one client. Milo would start a thread for every request and keep every response, so a
 * client that asks and does not read could fill the heap. All but {@link #submit} runs on its event
 * loop.
 */
final class ClientConnection extends ChannelInboundHandlerAdapter {
  /** Requests that take a thread each. */
  private static final int MAX_WORKING = 2;

  /** Publishes and writes, which wait for something else. */
  private static final int MAX_PARKED = 128;

  /**
   * Reading stops while requests wait, so only those that were already read pile up. This is a last
   * resort.
   */
  private static final int MAX_WAITING = 20_000;

  /**
   * Milo never answers a request whose handler has thrown, so its place is freed after this long.
   */
  private static final Duration LONGEST_WORK = Duration.ofSeconds(60);

  private record Waiting(
      boolean parks,
      Supplier<CompletableFuture<UaResponseMessageType>> start,
      CompletableFuture<UaResponseMessageType> response) {}

  private final Channel channel;
  private final Warnings warnings;
  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private int working;
  private int parked;
  private int stalls;

  ClientConnection(Channel channel, Warnings warnings) {
    this.channel = channel;
    this.warnings = warnings;
  }

  CompletableFuture<UaResponseMessageType> submit(
      UaRequestMessageType request, Supplier<CompletableFuture<UaResponseMessageType>> start) {
    Waiting one =
        new Waiting(
            request instanceof PublishRequest || request instanceof WriteRequest,
            start,
            new CompletableFuture<>());
    channel
        .eventLoop()
        .execute(
            () -> {
              waiting.add(one);
              if (waiting.size() > MAX_WAITING) {
                drop("it has sent over " + MAX_WAITING + " requests without waiting for answers");
              }
              proceed();
            });
    return one.response;
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    stalls++;
    if (channel.isWritable()) {
      channel.eventLoop().execute(this::proceed);
    } else {
      watchStall(stalls, channel.bytesBeforeWritable());
    }
    context.fireChannelWritabilityChanged();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    // A client may send CloseSession and hang up at once, so the few requests that still wait are
    // carried out. Writes among them are refused.
    proceed();
    context.fireChannelInactive();
  }

  private void watchStall(int stall, long unsent) {
    Runnable check =
        () -> {
          long now = channel.bytesBeforeWritable();
          if (stall != stalls || !channel.isActive()) {
            return;
          } else if (now < unsent) {
            watchStall(stall, now);
          } else {
            drop("it has read nothing for " + Connection.MAX_STALL.toSeconds() + " s");
          }
        };
    channel.eventLoop().schedule(check, Connection.MAX_STALL.toSeconds(), TimeUnit.SECONDS);
  }

  private void proceed() {
    if (!channel.isActive() && waiting.size() > MAX_WORKING) {
      waiting.clear();
    }
    while (!waiting.isEmpty()
        && (channel.isWritable() || !channel.isActive())
        && (waiting.getFirst().parks || working < MAX_WORKING)) {
      start(waiting.removeFirst());
    }
    channel.config().setAutoRead(waiting.isEmpty());
  }

  private void start(Waiting request) {
    if (request.parks && parked >= MAX_PARKED) {
      request.response.completeExceptionally(new UaException(StatusCodes.Bad_ServerTooBusy));
      return;
    }
    count(request, 1);
    CompletableFuture<UaResponseMessageType> result = Futures.attempt(request.start);
    if (!request.parks) {
      result.orTimeout(LONGEST_WORK.toSeconds(), TimeUnit.SECONDS);
    }
    Futures.forward(result, request.response);
    result.whenCompleteAsync(
        (response, failure) -> {
          count(request, -1);
          proceed();
        },
        channel.eventLoop());
  }

  private void count(Waiting request, int step) {
    if (request.parks) {
      parked += step;
    } else {
      working += step;
    }
  }

  private void drop(String reason) {
    warnings.warn("dropped the client " + channel.remoteAddress() + ": " + reason + ".");
    waiting.clear();
    channel.close();
  }
}
