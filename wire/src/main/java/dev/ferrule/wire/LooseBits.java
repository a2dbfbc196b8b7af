package dev.ferrule.wire;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Numbers of 1 to 64 bits that may start at any bit of an array; see also {@link WholeBytes}. */
final class LooseBits {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private LooseBits() {}

  /** One load at any alignment; near the array's end the word is fetched from further back. */
  static long get(byte[] data, int at, int bits) {
    int index = Math.min(at >>> 3, data.length - Long.BYTES);
    int skipped = at - (index << 3);
    return index >= 0 && skipped + bits <= Long.SIZE
        ? ((long) WORD.get(data, index) << skipped) >>> (Long.SIZE - bits)
        : gather(data, at, bits);
  }

  /** Takes the bits of each byte from the lowest. The first is the number's lowest. */
  static long getLowFirst(byte[] data, int at, int bits) {
    long value = 0;
    for (int done = 0; done < bits; ) {
      int taken = Math.min(8 - (at & 7), bits - done);
      value |= ((data[at >>> 3] >> (at & 7)) & ((1L << taken) - 1)) << done;
      at += taken;
      done += taken;
    }
    return value;
  }

  /** The bits in the array must still be zeros. */
  static void set(byte[] data, int at, int bits, long value) {
    for (int left = bits; left > 0; ) {
      int free = 8 - (at & 7);
      int taken = Math.min(free, left);
      left -= taken;
      data[at >>> 3] |= (byte) (((value >>> left) & ((1L << taken) - 1)) << (free - taken));
      at += taken;
    }
  }

  /** Like {@link #set}, in the order of {@link #getLowFirst}. */
  static void setLowFirst(byte[] data, int at, int bits, long value) {
    for (int done = 0; done < bits; ) {
      int taken = Math.min(8 - (at & 7), bits - done);
      data[at >>> 3] |= (byte) (((value >>> done) & ((1L << taken) - 1)) << (at & 7));
      at += taken;
      done += taken;
    }
  }

  private static long gather(byte[] data, int start, int bits) {
    long value = 0;
    for (int at = start, end = start + bits; at < end; ) {
      int available = 8 - (at & 7);
      int taken = Math.min(available, end - at);
      value = (value << taken) | ((data[at >>> 3] >> (available - taken)) & ((1 << taken) - 1));
      at += taken;
    }
    return value;
  }
}
