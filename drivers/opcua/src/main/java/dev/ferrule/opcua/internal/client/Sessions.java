package dev.ferrule.opcua.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.Outcome;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Permit;
import dev.ferrule.core.internal.link.Station;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs work on whichever session is open, and starts it over if that session ends. */
final class Sessions {
  private static final int MAX_SESSIONS_PER_CALL = 3;

  /** A request that changes the device, and what to make of its reply. */
  record Change<T>(Request request, Function<Reply, CompletableFuture<T>> result) {}

  private record Sent<T>(Change<T> change, Reply reply) {}

  private final Station<Request, Reply> station;
  private final boolean usesSourceTimes;
  private final Map<Integer, String> namespaceUrisByNumber = new HashMap<>();
  private final Coalescer<Boolean, Server> connecting;
  private @Nullable Server latest;

  Sessions(Station<Request, Reply> station, boolean usesSourceTimes) {
    this.usesSourceTimes = usesSourceTimes;
    this.station = station;
    this.connecting = new Coalescer<>(station.loop(), callers -> connect());
  }

  Loop loop() {
    return station.loop();
  }

  /** Runs work that changes nothing. */
  <T> CompletableFuture<T> read(Function<Server, CompletableFuture<T>> work) {
    return retrying(() -> current().thenCompose(work), MAX_SESSIONS_PER_CALL);
  }

  /**
   * Sends a change at most once. If its session ends before it has left, it is made anew for the
   * next, where the node may have another id or type.
   */
  <T> CompletableFuture<T> write(Function<Server, CompletableFuture<Change<T>>> prepare) {
    Permit permit = Permit.current();
    // The reply is interpreted outside the retries, so that nothing after sending can cause a
    // second write.
    return retrying(() -> sendOnce(prepare, permit), MAX_SESSIONS_PER_CALL)
        .thenCompose(sent -> sent.change.result.apply(sent.reply));
  }

  private <T> CompletableFuture<Sent<T>> sendOnce(
      Function<Server, CompletableFuture<Change<T>>> prepare, Permit permit) {
    return current()
        .thenCompose(prepare)
        .exceptionallyCompose(failure -> failedFuture(notSent(failure)))
        .thenCompose(change -> send(change, permit));
  }

  private <T> CompletableFuture<Sent<T>> send(Change<T> change, Permit permit) {
    return permit
        .during(() -> station.write(change.request))
        .thenApply(reply -> new Sent<>(change, reply));
  }

  @Override
  public String toString() {
    return station.toString();
  }

  private static RuntimeException notSent(Throwable failure) {
    return Futures.cause(failure) instanceof UsageException mistake
        ? mistake
        : new WriteException(Outcome.NOT_SENT, Futures.deviceFailure(failure));
  }

  private <T> CompletableFuture<T> retrying(Supplier<CompletableFuture<T>> work, int sessionsLeft) {
    return Futures.attempt(work)
        .exceptionallyCompose(
            failure ->
                SessionEnded.caused(failure) && sessionsLeft > 1
                    ? retrying(work, sessionsLeft - 1)
                    : failedFuture(failure));
  }

  private CompletableFuture<Server> current() {
    return latest != null && latest.isOpen() ? completedFuture(latest) : connecting.ask(true);
  }

  /** Sends a ping, since only a request makes the link connect. */
  private CompletableFuture<Server> connect() {
    if (latest != null && latest.isOpen()) {
      return completedFuture(latest);
    }
    latest = null;
    return station
        .read(new Request(null, Attributes::ping))
        .thenApply(
            reply -> {
              latest =
                  Server.on(
                      new Services(station, reply.session()),
                      namespaceUrisByNumber,
                      usesSourceTimes);
              return latest;
            });
  }
}
