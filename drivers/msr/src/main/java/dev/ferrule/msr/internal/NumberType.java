package dev.ferrule.msr.internal;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import java.nio.ByteBuffer;

/** The ten kinds of number, by their names in the protocol. */
public enum NumberType implements Layout {
  TUCHAR(1, false),
  TCHAR(1, true),
  TUSHORT(2, false),
  TSHORT(2, true),
  TUINT(4, false),
  TINT(4, true),
  TULINT(8, false),
  TLINT(8, true),
  TFLT(4, true),
  TDBL(8, true);

  private final int size;
  private final boolean signed;

  NumberType(int size, boolean signed) {
    this.size = size;
    this.signed = signed;
  }

  public boolean isReal() {
    return this == TFLT || this == TDBL;
  }

  /** For an integer type, the least that it holds. */
  public long min() {
    return signed ? -1L << (size * Byte.SIZE - 1) : 0;
  }

  /** For an integer type, the most that both it and a long hold. */
  public long max() {
    return size == Long.BYTES ? Long.MAX_VALUE : (1L << (size * Byte.SIZE)) - 1 + min();
  }

  /** An integer's value; for {@link #TULINT}, its 64 bits. */
  public long getLong(ByteBuffer bytes, int at) {
    return switch (this) {
      case TUCHAR -> Byte.toUnsignedLong(bytes.get(at));
      case TCHAR -> bytes.get(at);
      case TUSHORT -> Short.toUnsignedLong(bytes.getShort(at));
      case TSHORT -> bytes.getShort(at);
      case TUINT -> Integer.toUnsignedLong(bytes.getInt(at));
      case TINT -> bytes.getInt(at);
      case TULINT, TLINT -> bytes.getLong(at);
      case TFLT, TDBL -> throw new UsageException("These are reals. Take them as doubles.");
    };
  }

  /** A real, or the double nearest to an integer. */
  public double getDouble(ByteBuffer bytes, int at) {
    return switch (this) {
      case TDBL -> bytes.getDouble(at);
      case TFLT -> bytes.getFloat(at);
      case TULINT -> {
        long bits = bytes.getLong(at);
        // The lowest bit is kept, as it decides ties in rounding.
        yield bits >= 0 ? (double) bits : 2 * (double) (bits >>> 1 | (bits & 1));
      }
      default -> (double) getLong(bytes, at);
    };
  }

  /** {@link #TULINT} takes the number as its 64 bits. */
  public void putLong(ByteBuffer bytes, int at, long number) {
    if (isReal()) {
      putDouble(bytes, at, (double) number);
    } else if (size == Long.BYTES) {
      bytes.putLong(at, number);
    } else if (number < min() || number > max()) {
      throw misfit(number);
    } else if (size == Integer.BYTES) {
      bytes.putInt(at, (int) number);
    } else if (size == Short.BYTES) {
      bytes.putShort(at, (short) number);
    } else {
      bytes.put(at, (byte) number);
    }
  }

  public void putDouble(ByteBuffer bytes, int at, double number) {
    if (this == TDBL) {
      bytes.putDouble(at, number);
    } else if (this == TFLT) {
      bytes.putFloat(at, (float) number);
    } else if (number == Math.rint(number) && number >= (double) min() && number < 0x1p63) {
      putLong(bytes, at, (long) number);
    } else {
      throw misfit(number);
    }
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Type type() {
    return isReal() ? new Type.Real(size * Byte.SIZE) : new Type.Int(size * Byte.SIZE, signed);
  }

  @Override
  public Value decode(ByteBuffer bytes, int at) {
    return isReal()
        ? new Value.Real(getDouble(bytes, at), this == TFLT)
        : new Value.Int(getLong(bytes, at), !signed);
  }

  @Override
  public void encode(Value value, ByteBuffer bytes, int at) {
    if (value instanceof Value.Int integer) {
      putLong(bytes, at, integer.bits());
    } else {
      putDouble(bytes, at, value.asDouble());
    }
  }

  @Override
  public int numbers() {
    return 1;
  }

  @Override
  public NumberType typeOf(int number) {
    return this;
  }

  @Override
  public int offsetOf(int number) {
    return 0;
  }

  private UsageException misfit(Number number) {
    return new UsageException(number + " is no " + type() + ". Round it, or use a wider type.");
  }
}
