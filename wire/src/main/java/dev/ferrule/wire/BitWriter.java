package dev.ferrule.wire;

import dev.ferrule.wire.codec.Bits;
import dev.ferrule.wire.codec.ByteCheck;
import dev.ferrule.wire.codec.Leaf;
import dev.ferrule.wire.codec.Ops;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Writes bits, most significant first, into an array that grows as needed. Not thread-safe. */
public final class BitWriter {
  private static final int DEFAULT_CAPACITY = 64;
  private static final int UNKNOWN = -1;

  private byte[] data;

  /** The position, as a byte and a bit of that byte, for the same reason as in a reader. */
  private int index;

  private int bit;

  private boolean littleEndian;

  /** Where a reader would find the end: that of the message, or of the enclosing size. */
  private int end = UNKNOWN;

  /** The one message whose length need not be measured again. */
  private @Nullable Message known;

  private int knownBits;

  private boolean checked = true;
  private boolean doubted;
  private boolean stuffed;
  private @Nullable Consumer<Leaf> trace;

  public BitWriter() {
    this(DEFAULT_CAPACITY);
  }

  private BitWriter(int capacity) {
    data = new byte[capacity];
  }

  static byte[] serialize(Message message, ByteOrder order) {
    return serialize(message, order, false, List::of);
  }

  /**
   * For codecs: serializes a message and, if its fields left a {@linkplain #doubt doubt}, requires
   * that one of the parsers gives it back. One that {@code looksPastItsEnd} may run short.
   */
  public static byte[] serialize(
      Message message,
      ByteOrder order,
      boolean looksPastItsEnd,
      Supplier<List<Function<BitReader, Message>>> parsers) {
    int bits = measure(message, order);
    BitWriter out = new BitWriter((bits + 7) >>> 3).order(order);
    out.end = out.data.length << 3;
    out.known = message;
    out.knownBits = bits;
    message.serialize(out);
    if (out.position() != bits) {
      // Measuring knows no inherited byte order, on which the number of escapes can depend.
      if (!out.stuffed) {
        throw wrongLength(bits, out.position());
      }
      out.data = out.toByteArray();
      out.doubt();
    }
    if (out.doubted) {
      ReadBack.require(message, out.data, order, looksPastItsEnd, parsers.get());
    }
    return out.data;
  }

  private static int measure(Message message, ByteOrder order) {
    try {
      return message.lengthInBits();
    } catch (RuntimeException e) {
      // Measuring keeps no path. Writing meets the same fault and names its field.
      message.serialize(new BitWriter().order(order));
      throw EncodeException.within("", e);
    }
  }

  /** Sets the byte order of fields for which the spec states none. */
  public BitWriter order(ByteOrder order) {
    littleEndian = order.equals(ByteOrder.LITTLE_ENDIAN);
    return this;
  }

  /**
   * Lets messages write whatever fits their fields, even if parsing would not give them back: to
   * pass raw bytes through a default case, or to make a bad frame on purpose.
   */
  public BitWriter unchecked() {
    checked = false;
    return this;
  }

  /** Bits written so far. */
  public int position() {
    return (index << 3) + bit;
  }

  /** A copy of what has been written, its last byte filled up with zeros. */
  public byte[] toByteArray() {
    return Arrays.copyOf(data, (position() + 7) >>> 3);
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
    if (bit == 0) {
      reserve(bytes.length * 8L);
      System.arraycopy(bytes, 0, data, index, bytes.length);
      index += bytes.length;
    } else {
      for (byte b : bytes) {
        put(8, b & 0xFF);
      }
    }
  }

  // The rest serves codecs.

  /** Writes 1 to 64 bits as they stand; {@code raw} has no others set. */
  public void put(int bits, long raw) {
    int bytes = bits >>> 3;
    if ((bits & 7) == 0 && bit == 0 && index <= data.length - bytes) {
      WholeBytes.set(data, index, bytes, raw);
      index += bytes;
    } else {
      reserve(bits);
      LooseBits.set(data, position(), bits, raw);
      moveTo(position() + bits);
    }
  }

  /** Writes 1 to 64 bits, lowest first, filling each byte from its lowest bit. */
  public void putLowFirst(int bits, long raw) {
    reserve(bits);
    LooseBits.setLowFirst(data, position(), bits, raw);
    moveTo(position() + bits);
  }

  /** Fails unless a byte starts here. */
  public void requireAligned() {
    if (bit != 0) {
      throw new EncodeException(Bits.notAligned(bit));
    }
  }

  /** Removes and returns the bytes written since {@code start}, so that they can be stuffed. */
  public byte[] takeBack(int start) {
    if (((start | position()) & 7) != 0) {
      throw new EncodeException(Bits.notAligned((start & 7) != 0 ? start : position()));
    }
    byte[] bytes = Arrays.copyOfRange(data, start >>> 3, index);
    Arrays.fill(data, start >>> 3, index, (byte) 0);
    moveTo(start);
    stuffed = true;
    return bytes;
  }

  /**
   * Whether {@link #remainingBits} can be told: not outside a size, in a writer of the caller's.
   */
  public boolean knowsEnd() {
    return end != UNKNOWN;
  }

  /** What a reader would have left here. */
  public int remainingBits() {
    return end - position();
  }

  public int remainingBytes() {
    return remainingBits() >> 3;
  }

  public boolean atEnd() {
    return position() == end;
  }

  public boolean isChecked() {
    return checked;
  }

  /** Starts a field that must fill {@code bytes}; the result is for {@link #closeWindow}. */
  public int openWindow(long bytes) {
    if (!checked) {
      return UNKNOWN;
    }
    if (bytes < 0 || bytes > BitReader.MAX_BYTES - index) {
      throw new EncodeException(
          "its stated size of " + bytes + " bytes is not within 0 to 128 MiB");
    }
    int outer = end;
    end = position() + ((int) bytes << 3);
    return outer;
  }

  /** The same for a size that may not be known. */
  public int openWindow(@Nullable Long bytes) {
    if (bytes != null) {
      return openWindow(bytes.longValue());
    }
    int outer = end;
    end = UNKNOWN;
    return outer;
  }

  public void closeWindow(int outer) {
    if (end != position() && end != UNKNOWN) {
      String amount = BitReader.amount(Math.abs(position() - end));
      throw new EncodeException(
          "it is "
              + amount
              + (position() > end ? " longer" : " shorter")
              + " than its stated size");
    }
    end = outer;
  }

  /** Whether {@link #knownLength} is the length of this very message. */
  @SuppressWarnings("ReferenceEquality") // Comparing by value would cost more than measuring.
  public boolean knowsLengthOf(@Nullable Message message) {
    return known != null && known == message;
  }

  public int knownLength() {
    return knownBits;
  }

  /** Passes from the known message to a part of it, given the length of all its other parts. */
  public void narrowTo(@Nullable Message part, long otherBits) {
    known = part;
    knownBits -= (int) otherBits;
  }

  /** Notes that only parsing can tell whether these bytes give the message back. */
  public void doubt() {
    doubted = true;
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
    return checksum((ByteCheck) algorithm, from, to);
  }

  public long checksum(ByteCheck algorithm, long from, int to) {
    int length = Bits.checksummedBytes(from, to);
    if ((from & 7) == 0) {
      return algorithm.compute(data, (int) from >>> 3, length);
    }
    return new BitReader(data).checksum(algorithm, from, to);
  }

  /** A copy of the whole bytes between two positions. */
  public byte[] bytesBetween(long from, int to) {
    return new BitReader(data).bytesBetween(from, to);
  }

  /** Reports named values to {@code listener} as they are written. */
  public BitWriter trace(Consumer<Leaf> listener) {
    trace = listener;
    return this;
  }

  public @Nullable Consumer<Leaf> trace() {
    return trace;
  }

  private void moveTo(int position) {
    index = position >>> 3;
    bit = position & 7;
  }

  private void reserve(long bits) {
    if (position() + bits > data.length * 8L) {
      int needed = (Ops.length(position() + bits) + 7) >>> 3;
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
