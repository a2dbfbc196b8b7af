package dev.ferrule.modbus.internal.client;

import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.Mbap;
import dev.ferrule.modbus.internal.ReplyFraming;
import dev.ferrule.modbus.internal.Requests;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.modbus.internal.frames.TcpFrame;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * TCP's frames, for a device whose transaction ids mean nothing.
 *
 * @param anyUnit whether a reply may have another unit id than its request
 */
record MbapFraming(boolean anyUnit) implements ReplyFraming {
  private static final int UNIT_AT = Mbap.HEADER_BYTES - 1;

  @Override
  public byte[] frame(int unit, Pdu pdu) {
    return frame(unit, pdu, 1);
  }

  @Override
  public byte[] frame(int unit, Pdu pdu, long number) {
    return Requests.bytesOf(new TcpFrame((int) number & 0xFFFF, unit, pdu), pdu);
  }

  @Override
  public int frameLength(int pduLength) {
    return Mbap.HEADER_BYTES + pduLength;
  }

  @Override
  public byte @Nullable [] unframe(byte[] bytes) {
    return endOfFrame(bytes, 0) == bytes.length
        ? Arrays.copyOfRange(bytes, UNIT_AT, bytes.length)
        : null;
  }

  /**
   * There is no checksum to show that a frame was cut short, so a reply is accepted only if the
   * input is whole frames and nothing else.
   */
  @Override
  public @Nullable Found findReply(byte[] bytes, int unit, int function, int pduLength) {
    Found found = null;
    for (int at = 0, end; at < bytes.length; at = end) {
      end = endOfFrame(bytes, at);
      if (end < 0) {
        return null;
      }
      byte[] message = Arrays.copyOfRange(bytes, at + UNIT_AT, end);
      if (anyUnit || unit == 0 || unit == 0xFF) {
        message[0] = (byte) unit;
      }
      int code = message[1] & 0xFF;
      boolean fits =
          code == (function | Functions.FAILED)
              || (code == function && (pduLength < 0 || message.length == 1 + pduLength));
      if (found == null && fits && (message[0] & 0xFF) == unit) {
        found = new Found(message, end);
      }
    }
    return found;
  }

  @Override
  public Duration gap(LineSettings line) {
    return Duration.ZERO;
  }

  /** Negative unless a whole frame starts here. */
  private static int endOfFrame(byte[] bytes, int at) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    if (at + Mbap.HEADER_BYTES >= bytes.length
        || buffer.getChar(at + 2) != 0
        || buffer.getChar(at + 4) < 2) {
      return -1;
    }
    int end = at + UNIT_AT + buffer.getChar(at + 4);
    return end <= bytes.length ? end : -1;
  }
}
