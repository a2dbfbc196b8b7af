package dev.ferrule.df1.internal;

import dev.ferrule.wire.Checksum;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** The two checksums of a frame, and the framing that goes round a message. */
public enum Check {
  CRC,
  BCC;

  static final int DLE = 0x10;
  static final int STX = 0x02;
  static final int ETX = 0x03;
  static final int ENQ = 0x05;
  static final int ACK = 0x06;
  static final int NAK = 0x15;

  /** DLE STX, the message with each DLE doubled, DLE ETX, and the check, which is not doubled. */
  public byte[] frame(byte[] message) {
    ByteArrayOutputStream frame = new ByteArrayOutputStream(message.length + 8);
    frame.write(DLE);
    frame.write(STX);
    for (byte b : message) {
      frame.write(b);
      if (b == DLE) {
        frame.write(DLE);
      }
    }
    frame.write(DLE);
    frame.write(ETX);
    frame.writeBytes(of(message));
    return frame.toByteArray();
  }

  /** What to try when no frame gets across. */
  public String advice() {
    return "If every frame fails, the processor probably uses the other checksum: try checksum="
        + (this == CRC ? "bcc" : "crc")
        + ".";
  }

  int length() {
    return this == CRC ? 2 : 1;
  }

  /** The CRC covers the ETX too, and goes low byte first; the BCC covers the message alone. */
  byte[] of(byte[] message) {
    if (this == BCC) {
      return new byte[] {(byte) Checksum.LRC.compute(message)};
    }
    byte[] covered = Arrays.copyOf(message, message.length + 1);
    covered[message.length] = ETX;
    long crc = Checksum.CRC_16_ARC.compute(covered);
    return new byte[] {(byte) crc, (byte) (crc >> 8)};
  }
}
