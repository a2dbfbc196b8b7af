package dev.ferrule.modbus.internal.client;

import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.link.Call;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.Line;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.SerialFraming;
import dev.ferrule.modbus.internal.frames.OtherPdu;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.text.internal.Hex;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One request at a time on a line whose replies carry no id. The input is emptied before each
 * request, and the reply is found in what follows by its unit, function, length and checksum.
 */
final class SerialConversation implements Conversation<Query, Pdu> {
  /** Time for the units to carry out a broadcast. */
  private static final Duration TURNAROUND = Duration.ofMillis(100);

  /** Fewer stray bytes than this are noise rather than a spoilt reply. */
  private static final int LEAST_REPLY = 4;

  private static final int MAX_HEARD = 4 * SerialFraming.MAX_FRAME_BYTES;
  private static final String ECHO_ADVICE =
      "The request came back, as it does from an RS-485 adapter that echoes. Add echo=true to the URI.";

  private final ModbusProtocol.Serial protocol;
  private final SerialFraming framing;
  private final Line<Pdu> line;
  private final Inbox heard = new Inbox();
  private final Arrears arrears = new Arrears();
  private @Nullable Call<Query, Pdu> open;
  private byte[] sent = {};
  private boolean echoDue;
  private boolean echoSuspected;

  SerialConversation(ModbusProtocol.Serial protocol, Line<Pdu> line) {
    this.protocol = protocol;
    this.framing = protocol.framing();
    this.line = line;
  }

  @Override
  public void open() {
    line.ready(1);
  }

  @Override
  public void send(Call<Query, Pdu> call) {
    Query query = call.request();
    sent = framing.frame(query.unit(), query.pdu());
    line.trace().sent(sent, query.pdu());
    line.write(sent);
    if (query.unit() == SerialFraming.BROADCAST) {
      Duration wait = protocol.timeFor(sent.length).plus(TURNAROUND);
      call.allow(wait);
      line.schedule(wait, () -> call.succeed(query.pdu()));
      return;
    }
    int replyLength = query.replyLength() < 0 ? Functions.MAX_PDU_BYTES : query.replyLength();
    call.allow(protocol.timeFor(sent.length + framing.frameLength(replyLength)));
    open = call;
    echoDue = protocol.echo();
  }

  @Override
  public void received(Inbox inbox) {
    line.keepQuiet(protocol.gap());
    heard.append(inbox.take(inbox.size()));
    Call<Query, Pdu> call = open;
    if (call == null) {
      Optional.ofNullable(framing.unframe(heard.peek(heard.size()))).ifPresent(arrears::cameLate);
      discard(heard.size());
    } else if (!echoDue || consumeEcho()) {
      examine(call);
    }
    discard(Math.max(0, heard.size() - MAX_HEARD));
  }

  @Override
  public void timedOut(Call<Query, Pdu> call) {
    if (!echoDue && accept(call)) {
      return;
    }
    byte[] bytes = heard.peek(heard.size());
    byte[] stray = framing.unframe(bytes);
    boolean neighbours = stray != null && (stray[0] & 0xFF) != call.request().unit();
    if (echoDue && bytes.length > 0) {
      spoil(
          call,
          "The request did not come back as sent: "
              + Hex.excerpt(bytes)
              + ". If the adapter does not echo, remove echo=true.");
    } else if (bytes.length >= LEAST_REPLY && !neighbours) {
      spoil(call, complaintAbout(bytes));
    } else {
      arrears.unanswered(call.request(), now());
    }
    open = null;
    discard(heard.size());
  }

  private boolean consumeEcho() {
    for (int at = 0; at + sent.length <= heard.size(); at++) {
      if (matchesRequest(at, sent.length)) {
        discard(at);
        heard.skip(sent.length);
        echoDue = false;
        return true;
      }
    }
    return false;
  }

  private void examine(Call<Query, Pdu> call) {
    Query query = call.request();
    if (!protocol.echo() && matchesRequest(0, Math.min(heard.size(), sent.length))) {
      if (heard.size() < sent.length) {
        // An echo's first bytes can pass for a whole reply; only the timeout shows that they are
        // one.
        return;
      }
      boolean mayBeReply = query.isAnsweredByItself() || query.pdu() instanceof OtherPdu;
      if (echoSuspected || !mayBeReply) {
        echoSuspected = true;
        spoil(call, ECHO_ADVICE);
        return;
      }
    }
    if (!accept(call) && hasShapeOfReply(query)) {
      spoil(call, complaintAbout(heard.peek(heard.size())));
    }
  }

  /** Ends the call if its reply is there, and returns whether it did. */
  private boolean accept(Call<Query, Pdu> call) {
    Query query = call.request();
    byte[] bytes = heard.peek(heard.size());
    byte[] message = framing.findReply(bytes, query.unit(), query.function(), query.replyLength());
    Pdu reply = message == null ? null : query.decodeReply(message, 1, message.length - 1);
    if (message == null || reply == null) {
      return false;
    } else if (!call.isWrite() && arrears.couldExplain(message, query, now())) {
      doubt(call);
      return true;
    } else if (isContradicted(message, bytes, query)) {
      spoil(
          call,
          "Two different replies came: "
              + Hex.excerpt(bytes)
              + ". Give a longer timeout or, if the first is the request itself, echo=true.");
      return true;
    }
    line.trace().received(bytes, reply);
    line.discarded(Math.max(0, bytes.length - framing.frameLength(message.length - 1)));
    heard.skip(bytes.length);
    open = null;
    echoSuspected = false;
    arrears.answered(query, now() + call.guard().toNanos());
    Query.conclude(call, reply);
    return true;
  }

  /** The guard that follows lets the unit say all that it still has to say. */
  private void doubt(Call<Query, Pdu> call) {
    open = null;
    discard(heard.size());
    arrears.forget(call.request().unit());
    call.doubted("The reply may be a late one to an earlier request. Give a longer timeout.");
  }

  private long now() {
    return line.loop().nanoTime();
  }

  /** Whether another reply follows that would fit as well, so that neither can be trusted. */
  private boolean isContradicted(byte[] message, byte[] bytes, Query query) {
    int end = Math.min(bytes.length, framing.frameLength(message.length - 1));
    byte[] rest = Arrays.copyOfRange(bytes, end, bytes.length);
    byte[] second = framing.findReply(rest, query.unit(), query.function(), query.replyLength());
    return second != null && !Arrays.equals(second, message);
  }

  /**
   * Whether what came starts like the request and is as long as its reply, so that no more is due.
   */
  private boolean hasShapeOfReply(Query query) {
    return query.replyLength() >= 0
        && heard.size() == framing.frameLength(query.replyLength())
        && matchesRequest(0, 2)
        && framing.unframe(heard.peek(heard.size())) == null;
  }

  private String complaintAbout(byte[] bytes) {
    return framing.unframe(bytes) == null
        ? "The reply is cut off or fails its checksum: "
            + Hex.excerpt(bytes)
            + ". Check the baud rate, parity and termination."
        : "The reply does not fit the request: "
            + Hex.excerpt(bytes)
            + ". If it is an earlier request's, give a longer timeout.";
  }

  private boolean matchesRequest(int at, int length) {
    int from = heard.offset() + at;
    return Arrays.equals(heard.array(), from, from + length, sent, 0, length);
  }

  private void spoil(Call<Query, Pdu> call, String complaint) {
    open = null;
    discard(heard.size());
    call.garbled(complaint);
  }

  private void discard(int count) {
    if (count > 0) {
      line.trace().received(heard, count, "(discarded)");
      line.discarded(count);
      heard.skip(count);
    }
  }
}
