package dev.ferrule.df1.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.link.Call;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.df1.Df1Exception;
import dev.ferrule.df1.internal.DataLink;
import dev.ferrule.df1.internal.Messages;
import dev.ferrule.df1.internal.Statuses;
import dev.ferrule.df1.internal.frames.Df1Message;
import dev.ferrule.df1.internal.frames.ExtendedStatus;
import dev.ferrule.df1.internal.frames.Reply;
import dev.ferrule.text.internal.Hex;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One command at a time over the link layer, matched to its reply by the transaction number. */
final class Df1Conversation implements Conversation<Query, byte[]>, DataLink.Host {
  /** A frame's header, framing and check, with room for some doubled bytes. */
  private static final int FRAME_OVERHEAD = 24;

  private static final int MOST_WAITS = 1 + DataLink.MAX_NAKS + DataLink.MAX_ENQUIRIES;

  private final Df1Protocol protocol;
  private final ConversationContext<byte[]> context;
  private final DataLink link;
  private @Nullable Call<Query, byte[]> open;
  private int transaction;
  private long repeatsUntil;

  Df1Conversation(Df1Protocol protocol, ConversationContext<byte[]> context) {
    this.protocol = protocol;
    this.context = context;
    this.link = DataLink.ofClient(protocol.setup(), this);
  }

  @Override
  public void open() {
    context.ready(1);
  }

  @Override
  public void send(Call<Query, byte[]> call) {
    Query query = call.request();
    open = call;
    transaction = protocol.takeTransaction();
    Df1Message message = query.message(transaction);
    // Allow for all the link layer's repeats, so that it gives up before the call times out. The
    // timeout starts afresh at the ACK.
    Duration eachWait = query.ackTimeout().plus(timeFor(message.lengthInBytes()));
    call.allow(eachWait.multipliedBy(MOST_WAITS));
    repeatsUntil =
        context.loop().nanoTime() + eachWait.multipliedBy(1 + DataLink.MAX_ENQUIRIES).toNanos();
    link.send(message, query.ackTimeout(), delivery -> delivered(call, delivery));
  }

  @Override
  public void received(Inbox inbox) {
    link.received(inbox);
  }

  @Override
  public void timedOut(Call<Query, byte[]> call) {
    forget();
  }

  private void delivered(Call<Query, byte[]> call, DataLink.Delivery delivery) {
    Endpoint place = protocol.setup().endpoint();
    switch (delivery) {
      case ACKNOWLEDGED -> {
        int replyBytes = call.request().command().replyBytes();
        call.restartTimeout(
            timeFor(replyBytes == Command.ANY_LENGTH ? Messages.MAX_DATA : replyBytes));
      }
      case REJECTED -> {
        forget();
        call.garbled(
            place
                + " answers with NAK each time. Check the baud rate and parity. "
                + protocol.setup().check().advice());
      }
      case UNANSWERED -> {
        forget();
        call.silent(
            new DeviceException(
                Quality.UNREACHABLE,
                "No answer from "
                    + place
                    + (protocol.setup().halfDuplex()
                        ? ". Check the cable, the baud rate, node=, and that the port is set to DF1 half duplex slave. "
                        : ", not even to ENQ. Check the cable and the baud rate; a port that is set to half duplex needs duplex=half. ")
                    + protocol.setup().check().advice()));
      }
    }
  }

  /** Node numbers are not compared, since bridges rewrite them. */
  @Override
  public void deliver(byte[] bytes) {
    Df1Message message = Messages.decode(bytes);
    Call<Query, byte[]> call = open;
    if (call == null
        || message.transaction() != transaction
        || message.command() != (call.request().command().code() | Messages.REPLY)) {
      context.discarded(bytes.length);
      context.cameLate("node " + message.source());
      return;
    }
    // A reply proves that the command arrived, even if its ACK was lost.
    forget();
    int expected = call.request().command().replyBytes();
    if (message.status() != 0) {
      refuse(
          call,
          new Df1Exception(
              message.status(),
              message.body() instanceof ExtendedStatus extended ? extended.code() : 0));
    } else if (message.body() instanceof Reply reply
        && (expected == Command.ANY_LENGTH || reply.data().length == expected)) {
      call.succeed(reply.data());
    } else {
      call.garbled(
          "The reply should have "
              + expected
              + " bytes of data: "
              + Hex.excerpt(bytes)
              + ". Check the file's type and length.");
    }
  }

  private static void refuse(Call<Query, byte[]> call, Df1Exception failure) {
    if (Statuses.meansAbsent(failure.code())) {
      call.absent(failure);
    } else if (Statuses.meansBusy(failure.code())) {
      call.busy(failure);
    } else if (call.isWrite()
        && Statuses.leavesOutcomeOpen(failure.code(), failure.extendedCode())) {
      call.garbled(failure);
    } else {
      call.refused(failure);
    }
  }

  private void forget() {
    open = null;
    link.abandon();
  }

  /** At worst every byte is doubled. */
  private Duration timeFor(int dataBytes) {
    return protocol.setup().timeFor(2 * dataBytes + FRAME_OVERHEAD);
  }

  @Override
  public void write(byte[] bytes) {
    context.write(bytes);
  }

  @Override
  public Timer schedule(Duration delay, Runnable task) {
    return context.schedule(delay, task);
  }

  /**
   * A processor drops a duplicate frame, but one that has restarted meanwhile would carry it out
   * again. So a write is repeated only soon after it was first sent.
   */
  @Override
  public boolean mayRepeat() {
    return open == null || !open.isWrite() || context.loop().nanoTime() <= repeatsUntil;
  }

  @Override
  public Trace trace() {
    return context.trace();
  }

  @Override
  public void discarded(int bytes) {
    context.discarded(bytes);
  }
}
