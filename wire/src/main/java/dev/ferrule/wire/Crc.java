package dev.ferrule.wire;

/** A table-driven CRC of 8 to 32 bits. */
final class Crc implements Checksum.Algorithm {
  private final int[] table = new int[256];
  private final int spare;
  private final int start;
  private final boolean reflected;
  private final int finalXor;

  /** A reflected register sits in the low bits of an int, any other in the high bits. */
  Crc(int width, int polynomial, int start, boolean reflected, int finalXor) {
    this.spare = Integer.SIZE - width;
    this.start = reflected ? Integer.reverse(start << spare) : start << spare;
    this.reflected = reflected;
    this.finalXor = finalXor;
    for (int i = 0; i < table.length; i++) {
      int crc = reflected ? Integer.reverse(i) : i << 24;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1) ^ (crc < 0 ? polynomial << spare : 0);
      }
      table[i] = reflected ? Integer.reverse(crc) : crc;
    }
  }

  @Override
  public long compute(byte[] bytes, int from, int to) {
    int crc = start;
    for (int i = from; i < to; i++) {
      crc =
          reflected
              ? (crc >>> 8) ^ table[(crc ^ bytes[i]) & 0xFF]
              : (crc << 8) ^ table[((crc >>> 24) ^ bytes[i]) & 0xFF];
    }
    return Integer.toUnsignedLong((reflected ? crc : crc >>> spare) ^ finalXor);
  }
}
