package dev.ferrule.df1.internal;

import dev.ferrule.wire.Checksum;
import java.io.ByteArrayOutputStream;

/** The two checksums of a frame, and the framing that goes round a message. */
public enum Check {
  CRC,
  BCC;

  static final int DLE = 0x10;
  static final int SOH = 0x01;
  static final int STX = 0x02;
  static final int ETX = 0x03;
  static final int EOT = 0x04;
  static final int ENQ = 0x05;
  static final int ACK = 0x06;
  static final int NAK = 0x15;

  /** Some tables of the DF1 manual give this for NAK by mistake, and some programs send it. */
  static final int MISPRINTED_NAK = 0x0F;

  /** In place of the station, for a frame that names none. */
  static final int NO_STATION = -1;

  /** DLE STX, the message with each DLE doubled, DLE ETX, and the check, which is not doubled. */
  public byte[] frame(byte[] message) {
    return frame(NO_STATION, message);
  }

  /** A half-duplex master puts DLE SOH and the slave's station before the frame. */
  byte[] frame(int station, byte[] message) {
    ByteArrayOutputStream frame = new ByteArrayOutputStream(message.length + 12);
    if (station != NO_STATION) {
      frame.writeBytes(new byte[] {DLE, SOH});
      writeDoubling(station, frame);
    }
    frame.writeBytes(new byte[] {DLE, STX});
    for (byte b : message) {
      writeDoubling(b, frame);
    }
    frame.writeBytes(new byte[] {DLE, ETX});
    frame.writeBytes(of(station, message));
    return frame.toByteArray();
  }

  /** A poll ends in a BCC, whatever the line's check. */
  static byte[] poll(int station) {
    ByteArrayOutputStream poll = new ByteArrayOutputStream();
    poll.writeBytes(new byte[] {DLE, ENQ});
    writeDoubling(station, poll);
    poll.write(-station);
    return poll.toByteArray();
  }

  private static void writeDoubling(int value, ByteArrayOutputStream out) {
    out.write(value);
    if (value == DLE) {
      out.write(DLE);
    }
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

  /**
   * The checksum's bytes. Both kinds cover the station, if there is one. The CRC also covers the
   * ETX and the STX after a station, and goes low byte first.
   */
  byte[] of(int station, byte[] message) {
    if (this == BCC) {
      return new byte[] {(byte) (Checksum.LRC.compute(message) - Math.max(0, station))};
    }
    ByteArrayOutputStream covered = new ByteArrayOutputStream(message.length + 3);
    if (station != NO_STATION) {
      covered.writeBytes(new byte[] {(byte) station, STX});
    }
    covered.writeBytes(message);
    covered.write(ETX);
    long crc = Checksum.CRC_16_ARC.compute(covered.toByteArray());
    return new byte[] {(byte) crc, (byte) (crc >> 8)};
  }
}
