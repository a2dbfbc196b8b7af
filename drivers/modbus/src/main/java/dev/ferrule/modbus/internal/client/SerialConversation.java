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
  /** Fewer stray bytes than this are noise rather than a damaged reply. */
  private static final int MIN_REPLY_BYTES = 4;

  private static final int MAX_INPUT_BYTES = 4 * SerialFraming.MAX_FRAME_BYTES;

  /** A unit that has ignored this many checks, and never answered one, is sent no more. */
  private static final int MAX_IGNORED_CHECKS = 3;

  private static final String ECHO_ADVICE =
      "The request came back, as it does from an RS-485 adapter that echoes. Add echo=true to the URI.";

  private final ModbusProtocol.Serial protocol;
  private final ConversationContext<Pdu> context;
  private final Inbox input = new Inbox();
  private ReplyFraming framing;
  private @Nullable Call<Query, Pdu> open;
  private byte[] sent = {};

  /** The last request that was not a check. Advice in an error is about this one. */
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
    discard(input.size());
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
    input.append(inbox.take(inbox.size()));
    Call<Query, Pdu> call = open;
    if (call == null) {
      takeLateReply();
    } else if (!echoDue || consumeEcho()) {
      examine(call);
    }
    discard(Math.max(0, input.size() - MAX_INPUT_BYTES));
  }

  @Override
  public void timedOut(Call<Query, Pdu> call) {
    if (!echoDue) {
      accept(call);
    }
    byte[] bytes = input.peek(input.size());
    if (echoDue && bytes.length > 0) {
      endAsGarbled(
          call,
          "The request did not come back as sent: "
              + Hex.excerpt(bytes)
              + ". If the adapter does not echo, remove echo=true.");
    } else if (bytes.length >= MIN_REPLY_BYTES
        && !answersAnotherRequest(framing.unframe(bytes), call.request())) {
      endAsGarbled(call, complaintAbout(bytes, call.request()));
    }
    open = null;
    takeLateReply();
    discard(input.size());
    if (call.isCheck() && !unanswered(call.request().unit()).isSilentSinceCheck()) {
      // The unit sent a late reply meanwhile, so it is alive and may just have missed the check.
      endAsDoubtful(call, unanswered(call.request().unit()));
    }
  }

  /** Whether the message is from another unit, or answers an earlier request. */
  private boolean answersAnotherRequest(byte @Nullable [] message, Query asked) {
    return message != null
        && ((message[0] & 0xFF) != asked.unit()
            || unanswered(asked.unit()).any(query -> fits(query, message)));
  }

  private void takeLateReply() {
    byte[] message = framing.unframe(input.peek(input.size()));
    if (message != null) {
      unanswered(message[0] & 0xFF)
          .received(context, null, message, query -> fits(query, message), () -> {});
      discard(input.size());
    }
  }

  private boolean consumeEcho() {
    for (int at = 0; at + sent.length <= input.size(); at++) {
      if (matchesRequest(at, sent.length)) {
        discard(at);
        input.skip(sent.length);
        echoDue = false;
        return true;
      }
    }
    return false;
  }

  private void examine(Call<Query, Pdu> call) {
    Query query = call.request();
    if (protocol.mayEcho() && matchesRequest(0, Math.min(input.size(), sent.length))) {
      if (input.size() < sent.length) {
        // This may be the start of an echo, even if it also looks like a whole reply. Wait: if no
        // more has come by the timeout, it is taken as the reply.
        return;
      }
      boolean mayBeReply = query.isEchoedAsReply() || query.pdu() instanceof OtherPdu;
      if (echoSuspected || !mayBeReply) {
        echoSuspected = true;
        endAsGarbled(call, ECHO_ADVICE);
        return;
      }
    }
    if (!accept(call) && isDamagedReply(query)) {
      unanswered(query.unit()).answeredBadly(call);
      endAsGarbled(call, complaintAbout(input.peek(input.size()), query));
    }
  }

  /** Matches each reply in the input that fits the call, and returns whether there were any. */
  private boolean accept(Call<Query, Pdu> call) {
    Query query = call.request();
    UnansweredRequests<Query> unanswered = unanswered(query.unit());
    Match match = null;
    for (Found found = nextReply(query);
        found != null && match != Match.OWN;
        found = nextReply(query)) {
      byte[] message = found.message();
      byte[] bytes = input.take(found.end());
      Pdu reply = requireNonNull(query.decodeReply(message, 1, message.length - 1));
      context.trace().received(bytes, reply);
      discardBeforeReply(
          Arrays.copyOf(
              bytes, Math.max(0, bytes.length - framing.frameLength(message.length - 1))));
      Found second = nextReply(query);
      if (second != null
          && !Arrays.equals(second.message(), message)
          && !unanswered.wouldConfuse(
              call, other -> !other.equals(query) && fits(other, message))) {
        endAsGarbled(
            call,
            "Two different replies came: "
                + Hex.excerpt(bytes)
                + " and "
                + Hex.excerpt(input.peek(input.size()))
                + ". Give a longer timeout or, if the first is the request itself, echo=true.");
        return true;
      }
      match =
          unanswered.received(
              context, call, message, other -> fits(other, message), () -> conclude(call, reply));
      context.discarded(match == Match.OWN ? 0 : framing.frameLength(message.length - 1));
    }
    if (match != null && match != Match.OWN) {
      endAsDoubtful(call, unanswered);
    }
    return match != null;
  }

  private void discardBeforeReply(byte[] bytes) {
    context.discarded(bytes.length);
    byte[] message = bytes.length < MIN_REPLY_BYTES ? null : framing.unframe(bytes);
    if (message != null) {
      context.cameLate(Query.address(message[0] & 0xFF));
    }
  }

  private @Nullable Found nextReply(Query query) {
    Found found =
        input.isEmpty()
            ? null
            : framing.findReply(
                input.peek(input.size()), query.unit(), query.function(), query.replyLength());
    return found != null && fits(query, found.message()) ? found : null;
  }

  private void conclude(Call<Query, Pdu> call, Pdu reply) {
    open = null;
    echoSuspected = false;
    takeLateReply();
    discard(input.size());
    if (Query.realReplyMayFollow(reply) && !call.isCheck()) {
      unanswered(call.request().unit()).sent(call);
    }
    Query.conclude(call, reply);
  }

  /**
   * The reply may be a late one. The link then keeps a guard time, in which the unit can send
   * whatever it still has.
   */
  private void endAsDoubtful(Call<Query, Pdu> call, UnansweredRequests<Query> unanswered) {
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
   * Whether the input has the reply's unit, function and length but a bad checksum. The call can
   * then end without waiting for its timeout.
   */
  private boolean isDamagedReply(Query query) {
    return query.replyLength() >= 0
        && framing instanceof SerialFraming
        && input.size() == framing.frameLength(query.replyLength())
        && matchesRequest(0, 2)
        && framing.unframe(input.peek(input.size())) == null;
  }

  private String complaintAbout(byte[] bytes, Query query) {
    byte[] message = framing.unframe(bytes);
    if (message != null) {
      return "The reply does not fit the request: "
          + Hex.excerpt(bytes)
          + ". "
          + requireNonNullElse(lastRequest, query)
              .adviceFor(message, 1, message.length - 1)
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
    int from = input.offset() + at;
    return Arrays.equals(input.array(), from, from + length, sent, 0, length);
  }

  private void endAsGarbled(Call<Query, Pdu> call, String complaint) {
    open = null;
    discard(input.size());
    call.garbled(complaint);
  }

  private void discard(int count) {
    if (count > 0) {
      context.trace().received(input, count, "(discarded)");
      context.discarded(count);
      input.skip(count);
    }
  }
}
