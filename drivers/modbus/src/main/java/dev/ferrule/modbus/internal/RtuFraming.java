package dev.ferrule.modbus.internal;

import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.modbus.internal.frames.ExceptionReply;
import dev.ferrule.modbus.internal.frames.OtherPdu;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.modbus.internal.frames.RtuFrame;
import dev.ferrule.wire.Checksum;
import dev.ferrule.wire.DecodeException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Binary frames that end in a CRC. Their length follows from their content. */
final class RtuFraming implements SerialFraming {
  private static final int OVERHEAD = 3;
  private static final int SHORTEST = OVERHEAD + 1;
  private static final int LONGEST = OVERHEAD + Functions.MAX_PDU_BYTES;
  private static final int EXCEPTION_LENGTH = OVERHEAD + 2;
  private static final Duration LEAST_GAP = Duration.ofNanos(1_750_000);

  /** Whether the CRC has its high byte first, as some devices want it. */
  private final boolean swapped;

  RtuFraming(boolean swapped) {
    this.swapped = swapped;
  }

  @Override
  public byte[] frame(int unit, Pdu pdu) {
    byte[] frame = Requests.bytesOf(new RtuFrame(unit, pdu), pdu);
    if (swapped) {
      ByteBuffer crc = ByteBuffer.wrap(frame);
      crc.putChar(frame.length - 2, Character.reverseBytes(crc.getChar(frame.length - 2)));
    }
    return frame;
  }

  @Override
  public int frameLength(int pduLength) {
    return pduLength + OVERHEAD;
  }

  @Override
  public byte @Nullable [] unframe(byte[] bytes) {
    return message(bytes, 0, bytes.length);
  }

  @Override
  public @Nullable Found findReply(byte[] bytes, int unit, int function, int pduLength) {
    for (int at = 0; at + SHORTEST <= bytes.length; at++) {
      int found = bytes[at + 1] & 0xFF;
      if ((bytes[at] & 0xFF) != unit || (found & ~Functions.FAILED) != function) {
        continue;
      }
      int normalLength = pduLength < 0 ? bytes.length - at : frameLength(pduLength);
      int length = found == function ? normalLength : EXCEPTION_LENGTH;
      if (at + length > bytes.length && isStartOfData(bytes, at, pduLength)) {
        // What follows is this reply's data, even if it looks like a frame.
        return null;
      }
      byte[] message = message(bytes, at, length);
      if (message != null) {
        return new Found(message, at + length);
      }
    }
    return null;
  }

  @Override
  public byte @Nullable [] takeRequest(Inbox inbox) {
    byte[] bytes = inbox.peek(inbox.size());
    for (int at = 0; at + SHORTEST <= bytes.length; at++) {
      int length = requestLength(bytes, at);
      byte[] message = message(bytes, at, length);
      if (message != null) {
        inbox.skip(at + length);
        return message;
      } else if (isUnfinishedWrite(bytes, at)) {
        // What follows is its data, even if it looks like a frame.
        break;
      }
    }
    inbox.skip(Math.max(0, bytes.length - LONGEST));
    return null;
  }

  @Override
  public Duration gap(LineSettings line) {
    Duration characters = line.timeFor(3.5);
    return characters.compareTo(LEAST_GAP) > 0 ? characters : LEAST_GAP;
  }

  /**
   * Whether a write of several values starts here, with a byte count that fits, and is not all in.
   */
  private static boolean isUnfinishedWrite(byte[] bytes, int at) {
    int function = bytes[at + 1];
    int byteCountAt = at + (function == Functions.READ_WRITE ? 10 : 6);
    if (byteCountAt >= bytes.length) {
      return false;
    }
    int count = ByteBuffer.wrap(bytes).getChar(byteCountAt - 2);
    int dataBytes =
        switch (function) {
          case Functions.WRITE_COILS -> Packing.bytesForBits(count);
          case Functions.WRITE_REGISTERS, Functions.READ_WRITE -> 2 * count;
          default -> -1;
        };
    return dataBytes == (bytes[byteCountAt] & 0xFF)
        && byteCountAt + dataBytes + OVERHEAD > bytes.length;
  }

  /** Whether the byte count here is the one that the expected reply to a read has. */
  private static boolean isStartOfData(byte[] bytes, int at, int pduLength) {
    return (bytes[at + 2] & 0xFF) == pduLength - 2;
  }

  /**
   * How long a request at this place would be, or zero if none can be there. An unknown function
   * has no known length, so it is taken to run to the end of the input, but only if it also starts
   * at its beginning.
   */
  private static int requestLength(byte[] bytes, int at) {
    int rest = bytes.length - at;
    try {
      Pdu pdu = Pdu.parse(bytes, at + 1, rest - OVERHEAD, false);
      boolean lengthUnknown = pdu instanceof OtherPdu || pdu instanceof ExceptionReply;
      return lengthUnknown && at > 0 ? 0 : pdu.lengthInBytes() + OVERHEAD;
    } catch (DecodeException e) {
      return 0;
    }
  }

  private byte @Nullable [] message(byte[] bytes, int at, int length) {
    if (length < SHORTEST || length > LONGEST || at + length > bytes.length) {
      return null;
    }
    int end = at + length - 2;
    char highFirst = ByteBuffer.wrap(bytes).getChar(end);
    long crc = swapped ? highFirst : Character.reverseBytes(highFirst);
    return Checksum.CRC_16_MODBUS.compute(bytes, at, length - 2) == crc
        ? Arrays.copyOfRange(bytes, at, end)
        : null;
  }
}
