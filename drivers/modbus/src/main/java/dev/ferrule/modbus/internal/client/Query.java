package dev.ferrule.modbus.internal.client;

import dev.ferrule.core.internal.link.Call;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.modbus.ModbusException;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.Packing;
import dev.ferrule.modbus.internal.Quirks;
import dev.ferrule.modbus.internal.SerialFraming;
import dev.ferrule.modbus.internal.frames.ExceptionReply;
import dev.ferrule.modbus.internal.frames.IdentifyReply;
import dev.ferrule.modbus.internal.frames.IdentifyRequest;
import dev.ferrule.modbus.internal.frames.MaskWrite;
import dev.ferrule.modbus.internal.frames.OtherPdu;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.modbus.internal.frames.ReadRequest;
import dev.ferrule.modbus.internal.frames.ReadWriteRequest;
import dev.ferrule.modbus.internal.frames.WriteCoil;
import dev.ferrule.modbus.internal.frames.WriteCoilsReply;
import dev.ferrule.modbus.internal.frames.WriteCoilsRequest;
import dev.ferrule.modbus.internal.frames.WriteRegister;
import dev.ferrule.modbus.internal.frames.WriteRegistersReply;
import dev.ferrule.modbus.internal.frames.WriteRegistersRequest;
import dev.ferrule.wire.DecodeException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request to one unit, with the rules for what counts as its reply. */
record Query(int unit, Pdu pdu, Quirks quirks) {
  static final int UNKNOWN_LENGTH = -1;
  private static final int EXCEPTION_LENGTH = 2;
  private static final int WRITE_REPLY_LENGTH = 5;

  /** How long units get to carry out a broadcast. */
  private static final Duration TURNAROUND = Duration.ofMillis(100);

  /** The unit as its station is known on the link. */
  static String address(int unit) {
    return "unit " + unit;
  }

  Query asking(Pdu other) {
    return new Query(unit, other, quirks);
  }

  boolean isBroadcast() {
    return unit == SerialFraming.BROADCAST && quirks.broadcasts();
  }

  /** Whether the normal reply to one could pass for the other's. */
  boolean isAnsweredLike(Query other) {
    if (function() != other.function()) {
      return false;
    } else if (replyLength() == UNKNOWN_LENGTH || other.replyLength() == UNKNOWN_LENGTH) {
      return true;
    }
    Pdu acknowledgement = acknowledgement();
    return (acknowledgement == null || quirks.lenientWriteReply())
        ? replyLength() == other.replyLength()
        : acknowledgement.equals(other.acknowledgement());
  }

  /** Advice that names the URI option with which these bytes would be accepted, if there is one. */
  Optional<String> adviceFor(byte[] bytes, int offset, int length) {
    boolean sameFunction = (bytes[offset] & 0xFF) == function();
    if (sameFunction && acknowledgement() != null && length == replyLength()) {
      return Optional.of("If the device always acknowledges like this, add write-reply=lenient.");
    }
    if (sameFunction
        && pdu instanceof ReadRequest read
        && !Functions.readsBits(function())
        && length == 2 + (isWide(read) ? 2 : 4) * read.count()) {
      return Optional.of(
          isWide(read)
              ? "These registers have 16 bits. Give only the ranges that have 32, as wideRegisters in a schema."
              : "If the device holds 32 bits at each address, add register-bits=32.");
    }
    return Optional.empty();
  }

  private boolean isWide(ReadRequest read) {
    return quirks.wideRegisters().holdsAt(read.function(), read.address());
  }

  int function() {
    return pdu.function();
  }

  /** The length of the PDU that answers this normally, or {@link #UNKNOWN_LENGTH}. */
  int replyLength() {
    if (pdu instanceof ReadRequest read) {
      return 2
          + (Functions.readsBits(read.function())
              ? Packing.bytesForBits(read.count())
              : (isWide(read) ? 4 : 2) * read.count());
    } else if (pdu instanceof ReadWriteRequest both) {
      return 2 + 2 * both.readCount();
    } else if (pdu instanceof WriteCoilsRequest || pdu instanceof WriteRegistersRequest) {
      return WRITE_REPLY_LENGTH;
    }
    return isEchoedAsReply() ? pdu.lengthInBytes() : UNKNOWN_LENGTH;
  }

  /** The length of a reply that starts with {@code function}, or {@link #UNKNOWN_LENGTH}. */
  int replyLength(int function) {
    return function >= Functions.FAILED ? EXCEPTION_LENGTH : replyLength();
  }

  /** Whether its reply is a copy of it. */
  boolean isEchoedAsReply() {
    return pdu instanceof WriteCoil || pdu instanceof WriteRegister || pdu instanceof MaskWrite;
  }

  /** The PDU in these bytes if it answers this request, be it with an exception; else null. */
  @Nullable Pdu decodeReply(byte[] bytes, int offset, int length) {
    int function = bytes[offset] & 0xFF;
    int expected = replyLength(function);
    if ((function & ~Functions.FAILED) != function()
        || (expected != UNKNOWN_LENGTH && length != expected)) {
      return null;
    } else if (pdu instanceof OtherPdu && function == function()) {
      return new OtherPdu(function, Arrays.copyOfRange(bytes, offset + 1, offset + length));
    }
    try {
      Pdu reply = Pdu.parse(bytes, offset, length, true);
      boolean whole = expected == UNKNOWN_LENGTH || reply.lengthInBytes() == length;
      return whole && (reply instanceof ExceptionReply || isConfirmedBy(reply)) ? reply : null;
    } catch (DecodeException e) {
      return null;
    }
  }

  private boolean isConfirmedBy(Pdu reply) {
    if (pdu instanceof IdentifyRequest) {
      return reply instanceof IdentifyReply;
    }
    Pdu acknowledgement = acknowledgement();
    return acknowledgement == null || quirks.lenientWriteReply() || reply.equals(acknowledgement);
  }

  /** The one right reply to a write; null for any other request. */
  private @Nullable Pdu acknowledgement() {
    if (pdu instanceof WriteCoilsRequest write) {
      return new WriteCoilsReply(write.address(), write.count());
    } else if (pdu instanceof WriteRegistersRequest write) {
      return new WriteRegistersReply(write.address(), write.count());
    }
    return isEchoedAsReply() ? pdu : null;
  }

  /**
   * Whether this exception leaves the request open: the device has only acknowledged it, or a
   * gateway has stopped waiting.
   */
  static boolean realReplyMayFollow(Pdu reply) {
    return reply instanceof ExceptionReply exception
        && (exception.code() == ModbusException.ACKNOWLEDGED
            || exception.code() == ModbusException.GATEWAY_NO_ANSWER
            || exception.code() == ModbusException.GATEWAY_NO_PATH);
  }

  /** Ends a broadcast once it has left and the units have had time to carry it out. */
  static void concludeBroadcast(
      Call<Query, Pdu> call, ConversationContext<Pdu> context, Duration onTheWire) {
    Duration wait = onTheWire.plus(TURNAROUND);
    call.allow(wait);
    context.schedule(wait, () -> call.succeed(call.request().pdu()));
  }

  /** Ends a call with the reply that answers it. */
  static void conclude(Call<Query, Pdu> call, Pdu reply) {
    if (call.isCheck() || !(reply instanceof ExceptionReply exception)) {
      call.succeed(reply);
      return;
    }
    ModbusException failure = new ModbusException(exception.code());
    switch (exception.code()) {
      case ModbusException.BUSY -> call.busy(failure);
      case ModbusException.GATEWAY_NO_ANSWER, ModbusException.GATEWAY_NO_PATH ->
          call.absent(failure);
      case ModbusException.ACKNOWLEDGED -> call.postponed(failure);
      default -> call.refused(failure);
    }
  }
}
