package dev.ferrule.modbus.internal.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.link.Call;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.core.internal.link.UnansweredRequests;
import dev.ferrule.core.internal.link.UnansweredRequests.Match;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.ReplyFraming;
import dev.ferrule.modbus.internal.ReplyFraming.Found;
import dev.ferrule.modbus.internal.SerialFraming;
import dev.ferrule.modbus.internal.frames.OtherPdu;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.text.internal.Hex;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One request at a time on a line whose replies carry no id. The input is emptied before each
 * request, and the reply is found in what follows by its unit, function, length and checksum. If an
 * unanswered request's reply would look the same, a check goes first.
 */
final class SerialConversation implements Conversation<Query, Pdu> {
  /** Fewer stray bytes than this are noise rather than a spoilt reply. */
  private static final int LEAST_REPLY = 4;

  private static final int MAX_HEARD = 4 * SerialFraming.MAX_FRAME_BYTES;

  /** A unit that leaves out this many checks, and never answered one, is sent no more. */
  private static final int MAX_IGNORED_CHECKS = 3;

  private static final String ECHO_ADVICE =
      "The request came back, as it does from an RS-485 adapter that echoes. Add echo=true to the URI.";

  private final ModbusProtocol.Serial protocol;
  private final ConversationContext<Pdu> context;
  private final Inbox heard = new Inbox();
  private ReplyFraming framing;
  private @Nullable Call<Query, Pdu> open;
  private byte[] sent = {};

  /** The last one that was no check. */
  private @Nullable Query lastRequest;

  private boolean echoDue;
  private boolean echoSuspected;

  SerialConversation(ModbusProtocol.Serial protocol, ConversationContext<Pdu> context) {
    this.protocol = protocol;
    this.framing = protocol.framing();
    this.context = context;
  }

  @Override
  public void open() {
    context.ready(1);
  }

  @Override
  public @Nullable Query checkBefore(Call<Query, Pdu> next) {
    Query query = next.request();
    UnansweredRequests<Query> unanswered = unanswered(query.unit());
    if (unanswered.isEmpty()
        || unanswered.isSilentSinceCheck()
        || ignoresChecks(unanswered)
        || !unanswered.wouldConfuse(next, query::isAnsweredLike)) {
      return null;
    }
    List<Query> checks = CheckRequests.before(query);
    return checks.isEmpty()
        ? null
        : checks.get((unanswered.checksIgnored() + next.earlierAttempts()) % checks.size());
  }

  @Override
  public void send(Call<Query, Pdu> call) {
    discard(heard.size());
    Query query = call.request();
    framing = protocol.framingOf(query);
    lastRequest = call.isCheck() ? lastRequest : query;
    sent = framing.frame(query.unit(), query.pdu(), call.number());
    context.trace().sent(sent, query.pdu());
    context.write(sent);
    if (query.isBroadcast()) {
      Query.concludeBroadcast(call, context, protocol.timeFor(sent.length));
      return;
    }
    int replyLength = query.replyLength() < 0 ? Functions.MAX_PDU_BYTES : query.replyLength();
    call.allow(protocol.timeFor(sent.length + framing.frameLength(replyLength)));
    unanswered(query.unit()).sent(call);
    open = call;
    echoDue = protocol.echo();
  }

  @Override
  public void received(Inbox inbox) {
    context.keepQuiet(protocol.gap());
    heard.append(inbox.take(inbox.size()));
    Call<Query, Pdu> call = open;
    if (call == null) {
      takeLateReply();
    } else if (!echoDue || consumeEcho()) {
      examine(call);
    }
    discard(Math.max(0, heard.size() - MAX_HEARD));
  }

  @Override
  public void timedOut(Call<Query, Pdu> call) {
    if (!echoDue) {
      accept(call);
    }
    byte[] bytes = heard.peek(heard.size());
    if (echoDue && bytes.length > 0) {
      spoil(
          call,
          "The request did not come back as sent: "
              + Hex.excerpt(bytes)
              + ". If the adapter does not echo, remove echo=true.");
    } else if (bytes.length >= LEAST_REPLY && !isAnothers(framing.unframe(bytes), call.request())) {
      spoil(call, complaintAbout(bytes, call.request()));
    }
    open = null;
    takeLateReply();
    discard(heard.size());
    if (call.isCheck() && !unanswered(call.request().unit()).isSilentSinceCheck()) {
      // Busy with the late reply, it may have missed the check.
      doubt(call, unanswered(call.request().unit()));
    }
  }

  /** Whether it is a neighbour's reply, or that to an earlier request. */
  private boolean isAnothers(byte @Nullable [] message, Query asked) {
    return message != null
        && ((message[0] & 0xFF) != asked.unit()
            || unanswered(asked.unit()).any(query -> fits(query, message)));
  }

  private void takeLateReply() {
    byte[] message = framing.unframe(heard.peek(heard.size()));
    if (message != null) {
      unanswered(message[0] & 0xFF)
          .received(context, null, message, query -> fits(query, message), () -> {});
      discard(heard.size());
    }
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
    if (protocol.mayEcho() && matchesRequest(0, Math.min(heard.size(), sent.length))) {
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
    if (!accept(call) && isSpoiltReply(query)) {
      unanswered(query.unit()).answeredBadly(call);
      spoil(call, complaintAbout(heard.peek(heard.size()), query));
    }
  }

  /** Goes through the replies that fit the call, and returns whether there were any. */
  private boolean accept(Call<Query, Pdu> call) {
    Query query = call.request();
    UnansweredRequests<Query> unanswered = unanswered(query.unit());
    Match match = null;
    for (Found found = nextReply(query);
        found != null && match != Match.OWN;
        found = nextReply(query)) {
      byte[] message = found.message();
      byte[] bytes = heard.take(found.end());
      Pdu reply = requireNonNull(query.decodeReply(message, 1, message.length - 1));
      context.trace().received(bytes, reply);
      passOver(
          Arrays.copyOf(
              bytes, Math.max(0, bytes.length - framing.frameLength(message.length - 1))));
      Found rival = nextReply(query);
      if (rival != null
          && !Arrays.equals(rival.message(), message)
          && !unanswered.wouldConfuse(
              call, other -> !other.equals(query) && fits(other, message))) {
        spoil(
            call,
            "Two different replies came: "
                + Hex.excerpt(bytes)
                + " and "
                + Hex.excerpt(heard.peek(heard.size()))
                + ". Give a longer timeout or, if the first is the request itself, echo=true.");
        return true;
      }
      match =
          unanswered.received(
              context, call, message, other -> fits(other, message), () -> conclude(call, reply));
      context.discarded(match == Match.OWN ? 0 : framing.frameLength(message.length - 1));
    }
    if (match != null && match != Match.OWN) {
      doubt(call, unanswered);
    }
    return match != null;
  }

  private void passOver(byte[] bytes) {
    context.discarded(bytes.length);
    byte[] message = bytes.length < LEAST_REPLY ? null : framing.unframe(bytes);
    if (message != null) {
      context.cameLate(Query.address(message[0] & 0xFF));
    }
  }

  private @Nullable Found nextReply(Query query) {
    Found found =
        heard.isEmpty()
            ? null
            : framing.findReply(
                heard.peek(heard.size()), query.unit(), query.function(), query.replyLength());
    return found != null && fits(query, found.message()) ? found : null;
  }

  private void conclude(Call<Query, Pdu> call, Pdu reply) {
    open = null;
    echoSuspected = false;
    takeLateReply();
    discard(heard.size());
    if (Query.leavesReplyOwed(reply) && !call.isCheck()) {
      unanswered(call.request().unit()).sent(call);
    }
    Query.conclude(call, reply);
  }

  /** The guard that follows lets the unit say all that it still has to say. */
  private void doubt(Call<Query, Pdu> call, UnansweredRequests<Query> unanswered) {
    open = null;
    if (ignoresChecks(unanswered)) {
      unanswered.clear();
    }
    call.doubted(
        new DeviceException(
            Quality.INVALID,
            "The reply may be a late one to an earlier request. Give a longer timeout."));
  }

  private static boolean ignoresChecks(UnansweredRequests<Query> unanswered) {
    return unanswered.checksIgnored() >= MAX_IGNORED_CHECKS;
  }

  private static boolean fits(Query query, byte[] message) {
    return query.decodeReply(message, 1, message.length - 1) != null;
  }

  private UnansweredRequests<Query> unanswered(int unit) {
    return context.unanswered(Query.class, Query.address(unit));
  }

  /**
   * Whether what came starts like the request and is as long as its reply, so that no more is due.
   */
  private boolean isSpoiltReply(Query query) {
    return query.replyLength() >= 0
        && framing instanceof SerialFraming
        && heard.size() == framing.frameLength(query.replyLength())
        && matchesRequest(0, 2)
        && framing.unframe(heard.peek(heard.size())) == null;
  }

  private String complaintAbout(byte[] bytes, Query query) {
    byte[] message = framing.unframe(bytes);
    if (message != null) {
      return "The reply does not fit the request: "
          + Hex.excerpt(bytes)
          + ". "
          + requireNonNullElse(lastRequest, query)
              .cureFor(message, 1, message.length - 1)
              .orElse("If it is an earlier request's, give a longer timeout.");
    } else if (!(framing instanceof SerialFraming)) {
      return "The reply is cut off or is not Modbus TCP: "
          + Hex.excerpt(bytes)
          + ". Look at it with --trace.";
    }
    boolean swapped = query.quirks().swappedCrc();
    if ((swapped ? SerialFraming.RTU : SerialFraming.RTU_SWAPPED).unframe(bytes) != null) {
      return "The reply's CRC has its bytes the other way round: "
          + Hex.excerpt(bytes)
          + ". "
          + (swapped ? "Give crc=standard." : "Add crc=swapped.");
    }
    return "The reply is cut off or fails its checksum: "
        + Hex.excerpt(bytes)
        + ". Check the baud rate, parity and termination.";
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
      context.trace().received(heard, count, "(discarded)");
      context.discarded(count);
      heard.skip(count);
    }
  }
}
