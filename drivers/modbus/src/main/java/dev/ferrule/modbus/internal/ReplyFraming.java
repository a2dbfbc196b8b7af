package dev.ferrule.modbus.internal;

import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.modbus.internal.frames.Pdu;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a client frames a message, which is a unit id and a PDU, where replies have no usable
 * transaction id.
 */
public interface ReplyFraming {
  /** A message, and where its frame ends among the bytes that it was found in. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Found(byte[] message, int end) {}

  byte[] frame(int unit, Pdu pdu);

  /** The same, for a framing that makes a transaction id from the number of the link's attempt. */
  default byte[] frame(int unit, Pdu pdu, long number) {
    return frame(unit, pdu);
  }

  /** The bytes on the wire for a PDU of this length. */
  int frameLength(int pduLength);

  /** The message, if {@code bytes} are exactly one intact frame. */
  byte @Nullable [] unframe(byte[] bytes);

  /**
   * The first intact message among {@code bytes} that is this unit's reply to this function.
   *
   * @param pduLength the length of a normal reply, or negative if it is not known
   */
  @Nullable Found findReply(byte[] bytes, int unit, int function, int pduLength);

  /** The silence that must precede a frame. */
  Duration gap(LineSettings line);
}
