package dev.ferrule.wire;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;

/** Checksums by their catalogue names. CRCs follow the parameters of the CRC RevEng catalogue. */
public enum Checksum {
  CRC_8_SMBUS("CRC-8/SMBUS", new Crc(8, 0x07, 0, false, 0)),
  CRC_8_MAXIM_DOW("CRC-8/MAXIM-DOW", new Crc(8, 0x31, 0, true, 0)),
  CRC_16_ARC("CRC-16/ARC", new Crc(16, 0x8005, 0, true, 0)),
  CRC_16_MODBUS("CRC-16/MODBUS", new Crc(16, 0x8005, 0xFFFF, true, 0)),
  CRC_16_DNP("CRC-16/DNP", new Crc(16, 0x3D65, 0, true, 0xFFFF)),
  CRC_16_IBM_3740("CRC-16/IBM-3740", new Crc(16, 0x1021, 0xFFFF, false, 0)),
  CRC_16_IBM_SDLC("CRC-16/IBM-SDLC", new Crc(16, 0x1021, 0xFFFF, true, 0xFFFF)),
  CRC_16_KERMIT("CRC-16/KERMIT", new Crc(16, 0x1021, 0, true, 0)),
  CRC_16_XMODEM("CRC-16/XMODEM", new Crc(16, 0x1021, 0, false, 0)),
  CRC_32("CRC-32", new Crc(32, 0x04C11DB7, -1, true, -1)),
  CRC_32C("CRC-32C", new Crc(32, 0x1EDC6F41, -1, true, -1)),
  /** The two's complement of the 8-bit sum: Modbus ASCII's LRC and DF1's BCC. */
  LRC("LRC", (bytes, from, to) -> -sum(bytes, from, to) & 0xFF),
  /** The sum of the bytes, which a checksum field cuts to its width. */
  SUM("SUM", Checksum::sum),
  XOR("XOR", Checksum::xor);

  /** Computes over the bytes from one index up to another. */
  @FunctionalInterface
  interface Algorithm {
    long compute(byte[] bytes, int from, int to);
  }

  private final String catalogueName;

  @SuppressWarnings("ImmutableEnumChecker") // no algorithm has state
  private final Algorithm algorithm;

  Checksum(String catalogueName, Algorithm algorithm) {
    this.catalogueName = catalogueName;
    this.algorithm = algorithm;
  }

  /** The checksum with this catalogue name, in any case. */
  public static Optional<Checksum> named(String name) {
    return Arrays.stream(values()).filter(c -> c.catalogueName.equalsIgnoreCase(name)).findFirst();
  }

  public long compute(byte[] bytes) {
    return compute(bytes, 0, bytes.length);
  }

  public long compute(byte[] bytes, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    return algorithm.compute(bytes, offset, offset + length);
  }

  /** The name that a spec uses, such as {@code CRC-16/MODBUS}. */
  public String catalogueName() {
    return catalogueName;
  }

  private static long sum(byte[] bytes, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += bytes[i] & 0xFF;
    }
    return sum;
  }

  private static long xor(byte[] bytes, int from, int to) {
    int xor = 0;
    for (int i = from; i < to; i++) {
      xor ^= bytes[i];
    }
    return xor & 0xFF;
  }
}
