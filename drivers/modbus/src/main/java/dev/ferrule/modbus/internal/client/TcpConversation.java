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
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a TCP stream into frames by their length, and matches them to requests by transaction id.
 */
final class TcpConversation implements Conversation<Query, Pdu> {
  private static final String TRY_LENIENT = " If the device always does this, try lenient=true.";

  /** An open call, with the last thing that came in its time and made no sense. */
  private static final class Open {
    final int id;
    final Call<Query, Pdu> call;
    @Nullable String oddity;

    Open(int id, Call<Query, Pdu> call) {
      this.id = id;
      this.call = call;
    }
  }

  private final ModbusProtocol.Tcp protocol;
  private final ConversationContext<Pdu> context;
  private final List<Open> open = new ArrayList<>();
  private final BitSet givenUp = new BitSet(0);
  private Inbox leftOver = new Inbox();
  private long latest;

  /** How much of the inbox was there before the last bytes came. */
  private int resumedAt;

  /** Replies that overtook an older request, before the device had shown that its ids are right. */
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
    givenUp.set(id, call.request().isBroadcast());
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
    leftOver = inbox;
    while (Mbap.hasHeader(inbox) && consumeNext(inbox)) {
      // Frames may arrive glued together.
      resumedAt = 0;
    }
    resumedAt = inbox.size();
  }

  @Override
  public void timedOut(Call<Query, Pdu> call) {
    Open late = open.stream().filter(candidate -> candidate.call == call).findFirst().orElse(null);
    if (late == null) {
      return;
    }
    open.remove(late);
    givenUp.set(late.id);
    if (resumedAt >= 4 && Mbap.isModbus(leftOver)) {
      // Bytes that came only now do not count: the program stood still, and they may be whole.
      // Whatever comes next would be taken for the rest of this frame.
      giveUpStream(
          call,
          "The reply broke off after "
              + Hex.excerpt(leftOver.peek(leftOver.size()))
              + "."
              + TRY_LENIENT);
    } else if (late.oddity != null) {
      giveUpStream(call, late.oddity);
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
      giveUpStream(
          asked.call,
          "The reply claims an impossible length: "
              + Hex.excerpt(inbox.take(inbox.size()))
              + ". Check that the device speaks Modbus TCP.");
      return false;
    } else if (Mbap.isModbus(inbox) && Mbap.hasPossibleLength(inbox) && Mbap.function(inbox) != 0) {
      return consumeStray(inbox);
    }
    noteOddity(
        () ->
            "The answer is not Modbus TCP: "
                + Hex.excerpt(inbox.peek(inbox.size()))
                + ". Behind a plain serial server, use modbus+rtu://HOST:PORT.");
    context.discarded(1);
    inbox.skip(1);
    return true;
  }

  private boolean consumeStray(Inbox inbox) {
    int length = Mbap.frameLength(inbox);
    if (inbox.size() < length) {
      return false;
    }
    int id = Mbap.transactionId(inbox);
    boolean wasSent =
        givenUp.get(id) || (held.isEmpty() && (ids().wasUsed(id, latest) || context.idsAreWrong()));
    if (!givenUp.get(id)) {
      noteOddity(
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
    // A header that claims too little is not forgiven: the rest might be the next frame's bytes.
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
      String advice =
          query
              .cureFor(
                  inbox.array(), inbox.offset() + Mbap.HEADER_BYTES, length - Mbap.HEADER_BYTES)
              .filter(cure -> reply == null)
              .map(cure -> " " + cure)
              .orElse(
                  wouldBeForgiven(inbox, query)
                      ? TRY_LENIENT
                      : " Check the unit id and the device's manual.");
      giveUpStream(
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

  private boolean wouldBeForgiven(Inbox inbox, Query query) {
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
    boolean othersDue = open.size() > 1 || !givenUp.isEmpty();
    if (!othersDue || protocol.lenient()) {
      return false;
    } else if (inbox.size() < length + 2) {
      return resumedAt > 0 && resumedAt < length && startsLikeDueReply(inbox, resumedAt);
    }
    int nextId = inbox.wordAt(length);
    return find(nextId) == null && !givenUp.get(nextId);
  }

  /** Whether the bytes from here on, however few, are an awaited id and the protocol's zeros. */
  private boolean startsLikeDueReply(Inbox inbox, int at) {
    int count = Math.min(4, inbox.size() - at);
    byte[] start = Arrays.copyOfRange(inbox.peek(at + count), at, at + count);
    return IntStream.concat(open.stream().mapToInt(other -> other.id), givenUp.stream())
        .anyMatch(
            id ->
                Arrays.equals(
                    start, Arrays.copyOf(new byte[] {(byte) (id >> 8), (byte) id}, count)));
  }

  private void giveUpStream(Call<Query, Pdu> call, String complaint) {
    call.garbled(complaint);
    context.drop(new DeviceException(Quality.INVALID, complaint));
  }

  private void noteOddity(Supplier<String> description) {
    for (Open waiting : open) {
      if (waiting.oddity == null) {
        waiting.oddity = description.get();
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
