package dev.ferrule.wire.codec;

import dev.ferrule.wire.EncodeException;

/** Numbers to bits and back. */
public final class Bits {
  private static final int HALF_INFINITY = 0x7C00;

  private Bits() {}

  /** Reverses the bytes of a number. Fields narrower than 16 bits have no byte order. */
  public static long reverse(long raw, int bits) {
    if (bits < 16) {
      return raw;
    }
    if (bits % 8 != 0) {
      throw new ExpressionException("a field of " + bits + " bits cannot be little-endian");
    }
    return Long.reverseBytes(raw) >>> (Long.SIZE - bits);
  }

  /** The value of a two's complement number. */
  public static long extendSign(long raw, int bits) {
    return (raw << (Long.SIZE - bits)) >> (Long.SIZE - bits);
  }

  /** The bits of an unsigned number, which must fit. */
  public static long unsigned(String field, long value, int bits) {
    if (bits < Long.SIZE && value >>> bits != 0) {
      throw tooWide(field, value, "uint " + bits, 0, (1L << bits) - 1);
    }
    return value;
  }

  /** The same for an int, whose range the JIT compiler checks with one comparison. */
  public static long unsigned(String field, int value, int bits) {
    int max = bits < Integer.SIZE ? (1 << bits) - 1 : Integer.MAX_VALUE;
    return value >= 0 && value <= max ? value : unsigned(field, (long) value, bits);
  }

  /** The bits of a signed number, which must fit. */
  public static long signed(String field, long value, int bits) {
    if (extendSign(value, bits) != value) {
      throw tooWide(field, value, "int " + bits, -1L << (bits - 1), ~(-1L << (bits - 1)));
    }
    return value & (-1L >>> (Long.SIZE - bits));
  }

  public static float toFloat(long raw) {
    return Float.intBitsToFloat((int) raw);
  }

  public static long ofFloat(float value) {
    return Integer.toUnsignedLong(Float.floatToRawIntBits(value));
  }

  /** IEEE 754 half precision. */
  public static float toHalf(long raw) {
    int exponent = (int) (raw >>> 10) & 0x1F;
    int fraction = (int) raw & 0x3FF;
    int sign = (int) (raw & 0x8000) << 16;
    if (exponent == 0x1F) {
      return Float.intBitsToFloat(sign | 0x7F800000 | (fraction << 13));
    }
    float size =
        Math.scalb((float) (exponent == 0 ? fraction << 1 : fraction | 0x400), exponent - 25);
    return sign == 0 ? size : -size;
  }

  public static long ofHalf(float value) {
    int raw = Float.floatToRawIntBits(value);
    int sign = (raw >>> 16) & 0x8000;
    if (!Float.isFinite(value)) {
      int fraction = (raw >>> 13) & 0x3FF;
      return sign | HALF_INFINITY | (Float.isNaN(value) && fraction == 0 ? 0x200 : fraction);
    }
    int exponent = Math.max(Math.getExponent(value), -14);
    int size =
        ((exponent + 14) << 10) + (int) Math.rint(Math.scalb(Math.abs(value), 10 - exponent));
    if (size >= HALF_INFINITY) {
      throw new EncodeException(value + " does not fit float 16, which holds up to 65504");
    }
    return sign | size;
  }

  /** KNX's float: hundredths, as a 12-bit signed mantissa around a 4-bit exponent. */
  public static float toKnx(long raw) {
    long mantissa = extendSign(((raw >>> 4) & 0x800) | (raw & 0x7FF), 12);
    return (float) ((mantissa << ((raw >>> 11) & 0xF)) / 100.0);
  }

  public static long ofKnx(float value) {
    for (int exponent = 0; exponent < 16 && Float.isFinite(value); exponent++) {
      long mantissa = Math.round(value * 100.0 / (1 << exponent));
      if (extendSign(mantissa, 12) == mantissa) {
        return ((mantissa & 0x800) << 4) | ((long) exponent << 11) | (mantissa & 0x7FF);
      }
    }
    throw new EncodeException(value + " does not fit a KNX float");
  }

  /** How many bytes lie between two bit positions. */
  public static int checksummedBytes(long from, int to) {
    if (from < 0 || from > to || (to - from) % 8 != 0) {
      throw new ExpressionException("a checksum covers whole bytes, not " + (to - from) + " bits");
    }
    return (int) (to - from) >>> 3;
  }

  /** Why a position is no place for what needs whole bytes. */
  public static String notAligned(int position) {
    return "expected the start of a byte, found bit " + (position & 7) + " of one";
  }

  static EncodeException tooWide(String field, long value, String type, long min, long max) {
    String reason = value + " does not fit " + type + ", which holds " + min + " to " + max;
    return EncodeException.within(field, new EncodeException(reason));
  }
}
