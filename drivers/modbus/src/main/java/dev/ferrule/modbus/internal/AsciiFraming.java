package dev.ferrule.modbus.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.wire.Checksum;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lines of hex digits from a colon to CR LF, ending in an LRC. */
final class AsciiFraming implements SerialFraming {
  private static final Pattern FRAME = Pattern.compile(":(\\p{XDigit}{6,510})\r?\n");

  @Override
  public byte[] frame(int unit, Pdu pdu) {
    byte[] message =
        ByteBuffer.allocate(1 + pdu.lengthInBytes())
            .put((byte) unit)
            .put(Requests.bytesOf(pdu, pdu))
            .array();
    HexFormat hex = HexFormat.of().withUpperCase();
    return (":"
            + hex.formatHex(message)
            + hex.toHexDigits((byte) Checksum.LRC.compute(message))
            + "\r\n")
        .getBytes(US_ASCII);
  }

  @Override
  public int frameLength(int pduLength) {
    return 2 * (pduLength + 2) + 3;
  }

  @Override
  public byte @Nullable [] unframe(byte[] bytes) {
    Matcher frame = frames(bytes);
    return frame.matches() ? message(frame) : null;
  }

  @Override
  public @Nullable Found findReply(byte[] bytes, int unit, int function, int pduLength) {
    for (Matcher frame = frames(bytes); frame.find(); ) {
      byte[] message = message(frame);
      if (message != null && (message[0] & 0xFF) == unit) {
        int found = message[1] & 0xFF;
        boolean normal = found == function && (pduLength < 0 || message.length == 1 + pduLength);
        if (normal || found == (function | Functions.FAILED)) {
          return new Found(message, frame.end());
        }
      }
    }
    return null;
  }

  @Override
  public byte @Nullable [] takeRequest(Inbox inbox) {
    for (Matcher frame = frames(inbox.peek(inbox.size())); frame.find(); ) {
      byte[] message = message(frame);
      if (message != null) {
        inbox.skip(frame.end());
        return message;
      }
    }
    inbox.skip(Math.max(0, inbox.size() - MAX_FRAME_BYTES));
    return null;
  }

  @Override
  public Duration gap(LineSettings line) {
    // ASCII frames need no gap, but a two-wire RS-485 line needs time to change direction.
    return RTU.gap(line);
  }

  private static Matcher frames(byte[] bytes) {
    return FRAME.matcher(new String(bytes, US_ASCII));
  }

  private static byte @Nullable [] message(Matcher frame) {
    if (frame.group(1).length() % 2 != 0) {
      return null;
    }
    byte[] checked = HexFormat.of().parseHex(frame.group(1));
    return Checksum.LRC.compute(checked) == 0 ? Arrays.copyOf(checked, checked.length - 1) : null;
  }
}
