package dev.ferrule.wire;

import static java.lang.invoke.MethodHandles.byteArrayViewVarHandle;
import static java.nio.ByteOrder.BIG_ENDIAN;

import java.lang.invoke.VarHandle;

/**
 * Big-endian numbers of 1 to 8 bytes in an array. In generated code the width is a constant, so the
 * JIT compiler keeps only its one branch.
 */
final class WholeBytes {
  private static final VarHandle CHAR = byteArrayViewVarHandle(char[].class, BIG_ENDIAN);
  private static final VarHandle INT = byteArrayViewVarHandle(int[].class, BIG_ENDIAN);
  private static final VarHandle LONG = byteArrayViewVarHandle(long[].class, BIG_ENDIAN);

  private WholeBytes() {}

  static long get(byte[] data, int at, int bytes) {
    if (bytes == 1) {
      return data[at] & 0xFF;
    } else if (bytes == 2) {
      return (char) CHAR.get(data, at);
    } else if (bytes == 4) {
      return (int) INT.get(data, at) & 0xFFFFFFFFL;
    }
    // Any other width is the end of a long, unless the array begins later than that would.
    int first = at + bytes - Long.BYTES;
    return first >= 0
        ? (long) LONG.get(data, first) & (-1L >>> (Long.SIZE - 8 * bytes))
        : nearTheStart(data, at, bytes);
  }

  private static long nearTheStart(byte[] data, int at, int bytes) {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value = value << 8 | (data[at + i] & 0xFF);
    }
    return value;
  }

  static void set(byte[] data, int at, int bytes, long value) {
    if (bytes == 1) {
      data[at] = (byte) value;
    } else if (bytes < 4) {
      CHAR.set(data, at + bytes - 2, (char) value);
      if (bytes == 3) {
        data[at] = (byte) (value >>> 16);
      }
    } else if (bytes < 8) {
      INT.set(data, at + bytes - 4, (int) value);
      if (bytes > 4) {
        INT.set(data, at, (int) (value >>> (8 * (bytes - 4))));
      }
    } else {
      LONG.set(data, at, value);
    }
  }
}
