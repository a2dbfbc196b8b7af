package dev.ferrule.s7.internal;

/** Unsigned big-endian numbers, and binary-coded decimal. */
public final class Numbers {
  private Numbers() {}

  public static long get(byte[] bytes, int at, int width) {
    long bits = 0;
    for (int i = at; i < at + width; i++) {
      bits = bits << 8 | (bytes[i] & 0xFF);
    }
    return bits;
  }

  public static void put(long bits, byte[] bytes, int at, int width) {
    for (int i = 0; i < width; i++) {
      bytes[at + i] = (byte) (bits >>> (8 * (width - 1 - i)));
    }
  }

  /** Throws {@link NumberFormatException} for a nibble above 9, or too many digits. */
  static int fromBcd(long bits, int digits) {
    if (bits >>> (4 * digits) != 0) {
      throw new NumberFormatException("More than " + digits + " digits");
    }
    return Integer.parseInt(Long.toHexString(bits));
  }

  static long toBcd(long number) {
    return Long.parseLong(Long.toString(number), 16);
  }
}
