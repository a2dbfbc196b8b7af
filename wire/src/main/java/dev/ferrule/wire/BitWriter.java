package dev.ferrule.wire;

import dev.ferrule.wire.codec.Bits;
import dev.ferrule.wire.codec.Leaf;
import dev.ferrule.wire.codec.Ops;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;

/** Writes bits, most significant first, into an array that grows as needed. Not thread-safe. */
public final class BitWriter {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final int DEFAULT_CAPACITY = 64;

  private byte[] data;
  private int position;
  private boolean littleEndian;
  private @Nullable Consumer<Leaf> trace;

  public BitWriter() {
    this(DEFAULT_CAPACITY);
  }

  private BitWriter(int capacity) {
    data = new byte[capacity];
  }

  static byte[] serialize(Message message, ByteOrder order) {
    int bits;
    try {
      bits = message.lengthInBits();
    } catch (RuntimeException e) {
      // Measuring keeps no path. Writing meets the same fault and names its field.
      message.serialize(new BitWriter().order(order));
      throw EncodeException.within("", e);
    }
    BitWriter out = new BitWriter((bits + 7) >>> 3).order(order);
    message.serialize(out);
    if (out.position != bits) {
      throw wrongLength(bits, out.position);
    }
    return out.data;
  }

  /** Sets the byte order of fields for which the spec states none. */
  public BitWriter order(ByteOrder order) {
    littleEndian = order.equals(ByteOrder.LITTLE_ENDIAN);
    return this;
  }

  /** Bits written so far. */
  public int position() {
    return position;
  }

  /** A copy of what has been written, its last byte filled up with zeros. */
  public byte[] toByteArray() {
    return Arrays.copyOf(data, (position + 7) >>> 3);
  }

  /**
   * Writes an unsigned number of 1 to 64 bits in the current byte order. Test suites see it as a
   * {@code uint} leaf called {@code name}.
   *
   * @throws EncodeException if the value does not fit
   */
  public void write(String name, int bits, long value) {
    Objects.checkIndex(bits - 1, Long.SIZE);
    put(bits, ordered(Bits.unsigned(name, value, bits), bits));
    if (trace != null) {
      trace.accept(new Leaf(name, "uint", bits, value));
    }
  }

  /** Like {@link #write} for 8 bits, seen by test suites as a {@code byte} leaf. */
  public void writeByte(String name, long value) {
    put(8, Bits.unsigned(name, value, 8));
    if (trace != null) {
      trace.accept(new Leaf(name, "byte", 8, value));
    }
  }

  public void writeBytes(byte[] bytes) {
    if ((position & 7) == 0) {
      reserve(bytes.length * 8L);
      System.arraycopy(bytes, 0, data, position >>> 3, bytes.length);
      position += bytes.length << 3;
    } else {
      for (byte b : bytes) {
        put(8, b & 0xFF);
      }
    }
  }

  // The rest serves codecs.

  /** Writes 1 to 64 bits as they stand; {@code raw} has no others set. */
  public void put(int bits, long raw) {
    int index = position >>> 3;
    if ((position & 7) == 0 && index <= data.length - Long.BYTES) {
      // What follows the position is still zero, so a whole word may be stored over it.
      WORD.set(data, index, raw << (Long.SIZE - bits));
      position += bits;
    } else {
      scatter(bits, raw);
    }
  }

  /** Turns a number into its bits in the current byte order. */
  public long ordered(long value, int bits) {
    return littleEndian ? Bits.reverse(value, bits) : value;
  }

  /** Sets the byte order and returns the one to restore. */
  public boolean swapOrder(boolean little) {
    boolean before = littleEndian;
    littleEndian = little;
    return before;
  }

  /** The checksum of the whole bytes between two positions. */
  public long checksum(Checksum algorithm, long from, int to) {
    int length = Bits.checksummedBytes(from, to);
    if ((from & 7) == 0) {
      return algorithm.compute(data, (int) from >>> 3, length);
    }
    return new BitReader(data).checksum(algorithm, from, to);
  }

  /** Reports named values to {@code listener} as they are written. */
  public BitWriter trace(Consumer<Leaf> listener) {
    trace = listener;
    return this;
  }

  public @Nullable Consumer<Leaf> trace() {
    return trace;
  }

  private void scatter(int bits, long raw) {
    reserve(bits);
    for (int left = bits; left > 0; ) {
      int free = 8 - (position & 7);
      int taken = Math.min(free, left);
      left -= taken;
      data[position >>> 3] |= (byte) (((raw >>> left) & ((1L << taken) - 1)) << (free - taken));
      position += taken;
    }
  }

  private void reserve(long bits) {
    if (position + bits > data.length * 8L) {
      int needed = (Ops.length(position + bits) + 7) >>> 3;
      data = Arrays.copyOf(data, Math.min(Math.max(needed, data.length * 2), BitReader.MAX_BYTES));
    }
  }

  private static EncodeException wrongLength(int promised, int written) {
    return new EncodeException(
        "the message measures "
            + promised
            + " bits but "
            + written
            + " were written. Check the lengths of its manual fields.");
  }
}
