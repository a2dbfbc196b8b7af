package dev.ferrule.modbus.internal.client;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.link.Call;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.modbus.internal.Mbap;
import dev.ferrule.modbus.internal.Requests;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.modbus.internal.frames.TcpFrame;
import dev.ferrule.text.internal.Hex;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a TCP stream into frames by their length, and matches them to requests by transaction id.
 */
final class TcpConversation implements Conversation<Query, Pdu> {
  private static final String TRY_LENIENT = " If the device always does this, try lenient=true.";

  /** An open call, with a complaint about the first input that made no sense while it waited. */
  private static final class Open {
    final int id;
    final Call<Query, Pdu> call;
    @Nullable String unexpectedInput;

    Open(int id, Call<Query, Pdu> call) {
      this.id = id;
      this.call = call;
    }
  }

  private final ModbusProtocol.Tcp protocol;
  private final ConversationContext<Pdu> context;
  private final List<Open> open = new ArrayList<>();

  /** The ids of timed-out requests and of broadcasts, to which a reply may still come. */
  private final BitSet timedOutIds = new BitSet(0);

  private Inbox unconsumed = new Inbox();
  private long latest;

  /** How much of the inbox was there before the last bytes came. */
  private int sizeBeforeLastInput;

  /**
   * Replies that overtook an older request. A device that mixes its ids up would look the same, so
   * they wait until the older one ends, or until the ids have proved right.
   */
  private final List<Runnable> held = new ArrayList<>();

  private boolean idsProven;

  TcpConversation(ModbusProtocol.Tcp protocol, ConversationContext<Pdu> context) {
    this.protocol = protocol;
    this.context = context;
  }

  @Override
  public void open() {
    context.ready(protocol.pipeline());
  }

  @Override
  public void send(Call<Query, Pdu> call) {
    latest = call.number();
    int id = ids().of(latest);
    while (find(id) != null) {
      id = (id + 1) & 0xFFFF;
    }
    timedOutIds.set(id, call.request().isBroadcast());
    if (call.request().isBroadcast()) {
      Query.concludeBroadcast(call, context, Duration.ZERO);
    } else {
      open.add(new Open(id, call));
    }
    TcpFrame frame = new TcpFrame(id, call.request().unit(), call.request().pdu());
    byte[] bytes = Requests.bytesOf(frame, frame.pdu());
    context.trace().sent(bytes, frame.pdu());
    context.write(bytes);
  }

  @Override
  public void received(Inbox inbox) {
    unconsumed = inbox;
    while (Mbap.hasHeader(inbox) && consumeNext(inbox)) {
      // Frames may arrive glued together.
      sizeBeforeLastInput = 0;
    }
    sizeBeforeLastInput = inbox.size();
  }

  @Override
  public void timedOut(Call<Query, Pdu> call) {
    Open late = open.stream().filter(candidate -> candidate.call == call).findFirst().orElse(null);
    if (late == null) {
      return;
    }
    open.remove(late);
    timedOutIds.set(late.id);
    if (sizeBeforeLastInput >= 4 && Mbap.isModbus(unconsumed)) {
      // Half a frame has been waiting, and the next reply would be taken for its rest. Bytes that
      // are not yet looked at do not count: after a pause of the program they may be whole.
      dropConnection(
          call,
          "The reply broke off after "
              + Hex.excerpt(unconsumed.peek(unconsumed.size()))
              + "."
              + TRY_LENIENT);
    } else if (late.unexpectedInput != null) {
      dropConnection(call, late.unexpectedInput);
    } else {
      releaseHeld();
      if (call.isWrite() && call.request().unit() == 0) {
        call.silent(
            new DeviceException(
                Quality.UNREACHABLE,
                "No answer from unit 0. If the gateway broadcasts it, add broadcast=true."));
      }
    }
  }

  private TransactionIds ids() {
    return protocol.pipeline() > 1 || context.idsAreWrong()
        ? TransactionIds.SCATTERED
        : TransactionIds.COUNTING;
  }

  private void releaseHeld() {
    List<Runnable> due = List.copyOf(held);
    held.clear();
    due.forEach(Runnable::run);
  }

  /** Consumes a frame or a byte of noise; returns false if more must arrive first. */
  private boolean consumeNext(Inbox inbox) {
    Open asked = Mbap.isModbus(inbox) ? find(Mbap.transactionId(inbox)) : null;
    if (asked != null && Mbap.hasPossibleLength(inbox)) {
      return consumeReply(inbox, asked);
    } else if (asked != null && Mbap.unit(inbox) == asked.call.request().unit()) {
      dropConnection(
          asked.call,
          "The reply claims an impossible length: "
              + Hex.excerpt(inbox.take(inbox.size()))
              + ". Check that the device speaks Modbus TCP.");
      return false;
    } else if (Mbap.isModbus(inbox) && Mbap.hasPossibleLength(inbox) && Mbap.function(inbox) != 0) {
      return consumeUnrequested(inbox);
    }
    noteUnexpected(
        () ->
            "The answer is not Modbus TCP: "
                + Hex.excerpt(inbox.peek(inbox.size()))
                + ". Behind a plain serial server, use modbus+rtu://HOST:PORT.");
    context.discarded(1);
    inbox.skip(1);
    return true;
  }

  private boolean consumeUnrequested(Inbox inbox) {
    int length = Mbap.frameLength(inbox);
    if (inbox.size() < length) {
      return false;
    }
    int id = Mbap.transactionId(inbox);
    boolean wasSent =
        timedOutIds.get(id)
            || (held.isEmpty() && (ids().wasUsed(id, latest) || context.idsAreWrong()));
    if (!timedOutIds.get(id)) {
      noteUnexpected(
          () ->
              "The answer has another request's transaction id: "
                  + Hex.excerpt(inbox.peek(length))
                  + ". Check for a second client behind the same gateway or, if the device always does this, add transaction-id=ignore.");
    }
    if (wasSent) {
      context.cameLate(Query.address(Mbap.unit(inbox)));
    } else {
      context.noteWrongIds();
      held.clear();
    }
    context.trace().received(inbox, length, "(nobody waits for this)");
    context.discarded(length);
    inbox.skip(length);
    return true;
  }

  private boolean consumeReply(Inbox inbox, Open asked) {
    Query query = asked.call.request();
    int byContent =
        protocol.lenient() ? query.replyLength(Mbap.function(inbox)) : Query.UNKNOWN_LENGTH;
    // Even a lenient link never reads past the header's length, since those bytes may be the next
    // frame's.
    int length =
        byContent == Query.UNKNOWN_LENGTH
            ? Mbap.frameLength(inbox)
            : Math.min(Mbap.frameLength(inbox), Mbap.HEADER_BYTES + byContent);
    if (inbox.size() < length) {
      return false;
    }
    Pdu reply =
        query.decodeReply(
            inbox.array(), inbox.offset() + Mbap.HEADER_BYTES, length - Mbap.HEADER_BYTES);
    if (reply == null || !isFromUnit(inbox, query) || swallowedNextHeader(inbox, length)) {
      context.trace().received(inbox, length, "(does not fit the request)");
      String advice = adviceOnMisfit(inbox, length, query, reply != null);
      dropConnection(
          asked.call,
          "The reply does not fit the request: "
              + Hex.excerpt(inbox.take(inbox.size()))
              + "."
              + advice);
      return false;
    }
    asked.call.trace().received(inbox, length, reply);
    inbox.skip(length);
    boolean overtakes = !asked.equals(open.get(0));
    idsProven |= !overtakes && (open.size() > 1 || !held.isEmpty());
    open.remove(asked);
    if (idsProven || !overtakes) {
      Query.conclude(asked.call, reply);
      releaseHeld();
    } else {
      held.add(() -> Query.conclude(asked.call, reply));
    }
    return true;
  }

  private String adviceOnMisfit(Inbox inbox, int length, Query query, boolean pduFits) {
    Optional<String> option =
        query.adviceFor(
            inbox.array(), inbox.offset() + Mbap.HEADER_BYTES, length - Mbap.HEADER_BYTES);
    if (!pduFits && option.isPresent()) {
      return " " + option.get();
    }
    return passesIfLenient(inbox, query)
        ? TRY_LENIENT
        : " Check the unit id and the device's manual.";
  }

  private boolean passesIfLenient(Inbox inbox, Query query) {
    int expected = query.replyLength(Mbap.function(inbox));
    boolean tooLong =
        expected != Query.UNKNOWN_LENGTH && Mbap.frameLength(inbox) > Mbap.HEADER_BYTES + expected;
    return !protocol.lenient() && (tooLong || !isFromUnit(inbox, query));
  }

  /** A device that is addressed directly, as 0 or 255, may answer under its own id. */
  private boolean isFromUnit(Inbox inbox, Query query) {
    return Mbap.unit(inbox) == query.unit()
        || query.unit() == 0
        || query.unit() == 0xFF
        || protocol.lenient();
  }

  /** Whether a frame that was cut short has been filled up with the start of another. */
  private boolean swallowedNextHeader(Inbox inbox, int length) {
    boolean othersDue = open.size() > 1 || !timedOutIds.isEmpty();
    if (!othersDue || protocol.lenient()) {
      return false;
    } else if (inbox.size() < length + 2) {
      return sizeBeforeLastInput > 0
          && sizeBeforeLastInput < length
          && startsLikeDueReply(inbox, sizeBeforeLastInput);
    }
    int nextId = inbox.wordAt(length);
    return find(nextId) == null && !timedOutIds.get(nextId);
  }

  /**
   * Whether the bytes from here on, however few, could start a reply that is due: its transaction
   * id, then the protocol id of zero.
   */
  private boolean startsLikeDueReply(Inbox inbox, int at) {
    int count = Math.min(4, inbox.size() - at);
    byte[] start = Arrays.copyOfRange(inbox.peek(at + count), at, at + count);
    return IntStream.concat(open.stream().mapToInt(other -> other.id), timedOutIds.stream())
        .anyMatch(
            id ->
                Arrays.equals(
                    start, Arrays.copyOf(new byte[] {(byte) (id >> 8), (byte) id}, count)));
  }

  private void dropConnection(Call<Query, Pdu> call, String complaint) {
    call.garbled(complaint);
    context.drop(new DeviceException(Quality.INVALID, complaint));
  }

  private void noteUnexpected(Supplier<String> description) {
    for (Open waiting : open) {
      if (waiting.unexpectedInput == null) {
        waiting.unexpectedInput = description.get();
      }
    }
  }

  private @Nullable Open find(int id) {
    for (Open candidate : open) {
      if (candidate.id == id) {
        return candidate;
      }
    }
    return null;
  }
}
