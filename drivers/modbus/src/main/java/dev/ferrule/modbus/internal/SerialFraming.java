package dev.ferrule.modbus.internal;

import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.modbus.internal.frames.Pdu;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a serial line marks off and checks a message, which is a unit id and a PDU. Nothing here goes
 * by the silence between frames, since USB adapters and serial servers do not keep it.
 */
public sealed interface SerialFraming permits RtuFraming, AsciiFraming {
  SerialFraming RTU = new RtuFraming();
  SerialFraming ASCII = new AsciiFraming();

  /** No frame is longer. */
  int MAX_FRAME_BYTES = 513;

  /** The unit id that addresses every unit, and that none answers. */
  int BROADCAST = 0;

  byte[] frame(int unit, Pdu pdu);

  /** The bytes on the wire for a PDU of this length. */
  int frameLength(int pduLength);

  /** The message, if {@code bytes} are exactly one frame with a right checksum. */
  byte @Nullable [] unframe(byte[] bytes);

  /**
   * The first intact message among {@code bytes} that is this unit's reply to this function.
   *
   * @param pduLength the length of a normal reply, or negative if it is not known
   */
  byte @Nullable [] findReply(byte[] bytes, int unit, int function, int pduLength);

  /** Removes the next intact request, and the noise before it, and returns its message. */
  byte @Nullable [] takeRequest(Inbox inbox);

  /** The silence that must precede a frame. */
  Duration gap(LineSettings line);
}
