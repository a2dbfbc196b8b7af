package dev.ferrule.wire;

import dev.ferrule.wire.DecodeException.Kind;
import dev.ferrule.wire.codec.Bits;
import dev.ferrule.wire.codec.ByteCheck;
import dev.ferrule.wire.codec.Functions;
import dev.ferrule.wire.codec.Values;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/**
 * Reads bits, most significant first, from a slice of an array that it does not copy. Positions
 * count bits from the slice's start. Not thread-safe.
 */
public final class BitReader {
  /** The longest input and the longest message, in bytes. */
  public static final int MAX_BYTES = 1 << 27;

  /** How deep recursive types may nest. */
  public static final int MAX_DEPTH = 100;

  /** How many rollbacks and empty elements one reader allows, since neither uses up input. */
  public static final int MAX_IDLE_STEPS = 1 << 18;

  private static final byte[] NO_BYTES = {};

  private byte[] data;
  private int origin;
  private int limit;

  /**
   * The cursor, as a byte of the array and a bit of that byte. Reading whole bytes leaves the bit
   * alone, so the JIT compiler tests it once for many fields.
   */
  private int index;

  private int bit;

  private int openWindows;
  private int idleSteps;
  private byte depth;
  private boolean littleEndian;
  private @Nullable Unpacked unpacked;

  public BitReader(byte[] bytes) {
    this(bytes, 0, bytes.length);
  }

  public BitReader(byte[] bytes, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    if (length > MAX_BYTES) {
      throw new IllegalArgumentException("The input is over the limit of 128 MiB. Split it.");
    }
    // Bit positions far into a huge array would overflow.
    boolean far = offset > MAX_BYTES - length;
    data = far ? Arrays.copyOfRange(bytes, offset, offset + length) : bytes;
    index = far ? 0 : offset;
    origin = index << 3;
    limit = origin + (length << 3);
  }

  /** Sets the byte order of fields for which the spec states none. */
  public BitReader order(ByteOrder order) {
    littleEndian = order.equals(ByteOrder.LITTLE_ENDIAN);
    return this;
  }

  /** Bits read so far. */
  public int position() {
    return cursor() - origin;
  }

  /** Bytes read so far; a started byte counts. */
  public int bytesRead() {
    return (position() + 7) >>> 3;
  }

  public int remainingBits() {
    return limit - cursor();
  }

  /** Whole bytes left in the input, or in the enclosing {@code sizeInBytes}. */
  public int remainingBytes() {
    return remainingBits() >>> 3;
  }

  public boolean atEnd() {
    return cursor() == limit;
  }

  /** Moves to a bit position, backward or forward. */
  public void seek(long position) {
    if (position < (unpacked == null ? 0 : unpacked.start())) {
      throw malformed("cannot go back before the start of the input");
    }
    require(position - position());
    moveTo(origin + (int) position);
  }

  /** Reads an unsigned number of 0 to 64 bits in the current byte order. */
  public long read(int bits) {
    Objects.checkIndex(bits, Long.SIZE + 1);
    return bits == 0 ? 0 : ordered(take(bits), bits);
  }

  /** Like {@link #read}, but stays where it is. */
  public long peek(int bits) {
    long value = read(bits);
    advance(-bits);
    return value;
  }

  /** Reads {@code count} bytes; a negative count means none. */
  public byte[] readBytes(long count) {
    if (count > remainingBytes()) {
      throw shortage(count + (count == 1 ? " byte" : " bytes"));
    }
    int length = (int) Math.max(count, 0);
    byte[] bytes = copy(cursor(), length);
    index += length;
    return bytes;
  }

  /** Fails if a whole byte is left, which makes the parse that came before a strict one. */
  public void requireNoBytesLeft() {
    if (remainingBytes() > 0) {
      throw malformed(
          "expected the end of the input, found " + amount(remainingBytes() * 8L) + " more");
    }
  }

  /** An error to throw for input that no further bytes can put right. */
  public DecodeException malformed(String reason) {
    return malformed("", position(), reason);
  }

  /** An error to throw that makes an enclosing {@code optional} or {@code peek} null. */
  public DecodeException softFailure(String reason) {
    return failure(Kind.SOFT, position(), reason);
  }

  // The rest serves codecs.

  /** Reads 1 to 64 bits as they stand. */
  public long take(int bits) {
    require(bits);
    advance(bits);
    return behind(bits, bits);
  }

  /** Reads a {@linkplain #claim run of fields} of up to 64 bits at once. */
  public long take(int bits, String layout) {
    claim(bits, layout);
    return behind(bits, bits);
  }

  /**
   * Moves past a run of fields, which {@link #behind} then reads. {@code layout}, as in {@code "a:4
   * b:8=7e c:12"}, gives their widths and constants, so that short input fails as if they had been
   * read one by one.
   */
  public void claim(int bits, String layout) {
    if (bits > remainingBits()) {
      throw ShortRun.failure(this, layout);
    }
    advance(bits);
  }

  /** 1 to 64 bits as they stand, which start {@code back} bits ago in the run just claimed. */
  public long behind(int back, int bits) {
    // In this order, narrow fields elsewhere do not teach the JIT compiler to expect a stray bit.
    return ((back | bits) & 7) == 0 && bit == 0
        ? WholeBytes.get(data, index - (back >>> 3), bits >>> 3)
        : LooseBits.get(data, cursor() - back, bits);
  }

  /** Reads 1 to 64 bits, taking those of each byte from the lowest. The first is the lowest. */
  public long takeLowFirst(int bits) {
    require(bits);
    advance(bits);
    return LooseBits.getLowFirst(data, cursor() - bits, bits);
  }

  /** Fails unless a byte starts here. */
  public void requireAligned() {
    if (bit != 0) {
      throw malformed(Bits.notAligned(bit));
    }
  }

  /** Turns bits as they stand into a number of the current byte order. */
  public long ordered(long raw, int bits) {
    return littleEndian ? Bits.reverse(raw, bits) : raw;
  }

  /** Sets the byte order and returns the one to restore. */
  public boolean swapOrder(boolean little) {
    boolean before = littleEndian;
    littleEndian = little;
    return before;
  }

  /** Consumes {@code bytes} if they come next. */
  public boolean skipIf(byte[] bytes) {
    boolean next =
        bytes.length <= remainingBytes() && Arrays.equals(bytes, copy(cursor(), bytes.length));
    index += next ? bytes.length : 0;
    return next;
  }

  /** Skips up to {@code times} items, forgiving those that the input lacks. */
  public void skipPadding(long times, int bits) {
    if (times > 0) {
      advance(capacity(times, bits) * bits);
    }
  }

  /** Room for {@code count} elements, but for no more than the input can hold. */
  public int capacity(long count, int minBits) {
    return (int) Math.max(0, Math.min(count, remainingBits() / minBits));
  }

  /** The position at which an array of {@code bytes} that starts here ends. */
  public long positionAfter(long bytes) {
    return position() + (Math.max(0, Math.min(bytes, MAX_BYTES + 1L)) << 3);
  }

  /** Ends the input after {@code bytes}; the result is for {@link #closeWindow}. */
  public int openWindow(long bytes) {
    if (bytes < 0) {
      throw malformed("expected a size of 0 or more, found " + bytes);
    }
    if (bytes > remainingBytes()) {
      throw shortage(bytes + (bytes == 1 ? " byte" : " bytes"));
    }
    int outer = limit;
    limit = cursor() + ((int) bytes << 3);
    openWindows++;
    return outer;
  }

  public boolean isWindowed() {
    return openWindows > 0;
  }

  /** Fails unless the window has been read to its end. */
  public void requireEnd() {
    if (!atEnd()) {
      throw malformed("expected the end of the field, found " + amount(remainingBits()) + " more");
    }
  }

  public void closeWindow(int outer) {
    openWindows--;
    limit = outer;
  }

  /**
   * Goes on in the content of a field that began at {@code start} and ends here; {@link
   * #closeContent} must follow. The two arrays say where each byte of content lay.
   */
  public void openContent(int start, byte[] content, int[] starts, int[] ends) {
    unpacked = new Unpacked(start, starts, ends, data, origin, cursor(), limit, unpacked);
    data = content;
    origin = -start;
    moveTo(0);
    limit = content.length << 3;
  }

  public void closeContent() {
    Unpacked left = Objects.requireNonNull(unpacked);
    data = left.data();
    origin = left.origin();
    moveTo(left.cursor());
    limit = left.limit();
    unpacked = left.outer();
  }

  /**
   * Turns pairs of a start and an end, as {@link #position} gave them, into places in the input.
   */
  public void locate(int[] spans) {
    for (int i = 0; unpacked != null && i < spans.length; i += 2) {
      spans[i] = unpacked.locate(spans[i]);
      spans[i + 1] = Math.max(spans[i], unpacked.locateEnd(spans[i + 1]));
    }
  }

  /** Enters a recursive type; {@link #leave} must follow. */
  public void enter() {
    if (depth == MAX_DEPTH) {
      throw overLimit("types nest deeper than the limit of " + MAX_DEPTH);
    }
    depth++;
  }

  public void leave() {
    depth--;
  }

  /** Stops an array that would never end. */
  public void requireProgress(int start) {
    if (position() <= start) {
      throw malformed("the element consumed nothing, so the array would never end");
    }
  }

  /** Bounds a counted array whose elements may be empty. */
  public void limitEmpty(int start) {
    if (position() <= start) {
      idle();
    }
  }

  /** Goes back to an optional's {@code start} if the failure allows it, and throws it if not. */
  public void rollBack(int start, DecodeException failure) {
    if (failure.kind() == Kind.HARD) {
      throw failure;
    }
    rollBackAlways(start, failure);
  }

  /** Like {@link #rollBack}, for malformed input too. */
  public void rollBackAlways(int start, DecodeException failure) {
    if (failure.kind() == Kind.LIMIT || Functions.isMissing(failure)) {
      throw failure;
    }
    returnTo(start);
  }

  /** Throws what a peek does not absorb: all but a soft failure. */
  public void absorbSoft(DecodeException failure) {
    if (failure.kind() != Kind.SOFT) {
      throw failure;
    }
  }

  /** Returns from a peek. */
  public void returnTo(int start) {
    moveTo(origin + start);
    idle();
  }

  /** The checksum of the whole bytes between two positions. */
  public long checksum(Checksum algorithm, long from, int to) {
    return checksum((ByteCheck) algorithm, from, to);
  }

  public long checksum(ByteCheck algorithm, long from, int to) {
    int length = Bits.checksummedBytes(from, to);
    int start = cursorAt(from);
    return (start & 7) == 0
        ? algorithm.compute(data, start >>> 3, length)
        : algorithm.compute(copy(start, length), 0, length);
  }

  /** A copy of the whole bytes between two positions. */
  public byte[] bytesBetween(long from, int to) {
    return copy(cursorAt(from), Bits.checksummedBytes(from, to));
  }

  /** An error to throw past one of Ferrule's limits. */
  public DecodeException overLimit(String reason) {
    return failure(Kind.LIMIT, position(), reason);
  }

  /** An error to throw where the input, or the enclosing size, ends before what is wanted. */
  public DecodeException shortage(String wanted) {
    String counts = "expected " + wanted + ", found " + amount(remainingBits());
    return isWindowed()
        ? failure(Kind.SHORT_WINDOW, position(), "runs past the stated length: " + counts)
        : failure(Kind.SHORT_INPUT, position(), "needs more bytes: " + counts);
  }

  /** An error in a field that began at {@code start}. */
  public DecodeException malformed(String field, int start, String reason) {
    return failure(Kind.HARD, start, reason).within(field);
  }

  /** A field that began at {@code start} does not hold what it must. */
  public DecodeException mismatch(
      String field, int start, Object expected, Object found, boolean soft) {
    String reason = "expected " + Values.inError(expected) + ", found " + Values.inError(found);
    return failure(soft ? Kind.SOFT : Kind.HARD, start, reason).within(field);
  }

  /** Locates a failure that arose in {@code field}. */
  public DecodeException within(String field, RuntimeException failure) {
    DecodeException located =
        failure instanceof DecodeException known
            ? known
            : new DecodeException(
                Kind.HARD, inInput(position()), FieldPaths.reasonOf(failure), failure);
    return located.within(field);
  }

  /** Locates a failure that arose in an array's element. */
  public DecodeException within(int index, RuntimeException failure) {
    return within("[" + index + "]", failure);
  }

  private void require(long bits) {
    if (bits > remainingBits()) {
      throw shortage(amount(bits));
    }
  }

  private void idle() {
    if (++idleSteps > MAX_IDLE_STEPS) {
      throw overLimit("over " + MAX_IDLE_STEPS + " steps consumed nothing, which is the limit");
    }
  }

  private int cursor() {
    return (index << 3) + bit;
  }

  private void moveTo(int cursor) {
    index = cursor >>> 3;
    bit = cursor & 7;
  }

  private void advance(int bits) {
    if ((bits & 7) == 0) {
      index += bits >> 3;
    } else {
      moveTo(cursor() + bits);
    }
  }

  private byte[] copy(int start, int length) {
    byte[] bytes = length == 0 ? NO_BYTES : new byte[length];
    if ((start & 7) == 0) {
      System.arraycopy(data, start >>> 3, bytes, 0, length);
    } else {
      for (int i = 0; i < length; i++) {
        bytes[i] = (byte) LooseBits.get(data, start + (i << 3), 8);
      }
    }
    return bytes;
  }

  private int cursorAt(long position) {
    if (origin + position < 0) {
      throw malformed("a checksum cannot reach out of a stuffed field");
    }
    return origin + (int) position;
  }

  private DecodeException failure(Kind kind, int position, String reason) {
    return new DecodeException(kind, inInput(position), reason, null);
  }

  private int inInput(int position) {
    return unpacked == null ? position : unpacked.locate(position);
  }

  static String amount(long bits) {
    long count = bits % 8 == 0 ? bits / 8 : bits;
    return count + (bits % 8 == 0 ? " byte" : " bit") + (count == 1 ? "" : "s");
  }
}
