package dev.ferrule.history.internal.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link ByteWriter} wrote, and throws {@link DamagedException} at anything else. */
public final class ByteReader {
  private final byte[] bytes;
  private int position;
  private int end;

  public ByteReader(byte[] bytes) {
    this.bytes = bytes;
    this.end = bytes.length;
  }

  ByteReader(byte[] bytes, int position) {
    this(bytes);
    this.position = position;
  }

  /** Reads {@link ByteWriter#toCheckedBytes}. */
  public static ByteReader checked(byte @Nullable [] bytes) {
    if (bytes == null || !isIntact(bytes)) {
      throw new DamagedException("a wrong checksum");
    }
    ByteReader reader = new ByteReader(bytes);
    reader.end -= Integer.BYTES;
    return reader;
  }

  public static boolean isIntact(byte[] checked) {
    int size = checked.length - Integer.BYTES;
    if (size <= 0) {
      return false;
    }
    CRC32 crc = new CRC32();
    crc.update(checked, 0, size);
    return (int) crc.getValue()
        == ByteBuffer.wrap(checked).order(ByteOrder.LITTLE_ENDIAN).getInt(size);
  }

  public boolean hasMore() {
    return position < end;
  }

  int position() {
    return position;
  }

  int peek() {
    if (position >= end) {
      throw new DamagedException("an early end");
    }
    return bytes[position] & 0xFF;
  }

  /** Returns whether that is the next byte. */
  boolean skipIf(int expected) {
    boolean found = peek() == expected;
    position += found ? 1 : 0;
    return found;
  }

  public int u8() {
    int next = peek();
    position++;
    return next;
  }

  public long unsigned() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = u8();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw new DamagedException("an endless number");
  }

  public long signed() {
    long folded = unsigned();
    return (folded >>> 1) ^ -(folded & 1);
  }

  public int upTo(int most) {
    return within(unsigned(), most);
  }

  /** A count of things that each take a byte or more. */
  public int length() {
    long length = unsigned();
    return within(length, end - position);
  }

  public static int within(long number, int most) {
    if (number < 0 || number > most) {
      throw new DamagedException(number + " where " + most + " is the most");
    }
    return (int) number;
  }

  public long fixed(int byteCount) {
    long value = 0;
    for (int i = 0; i < byteCount; i++) {
      value |= (long) u8() << (8 * i);
    }
    return value;
  }

  public byte[] sized() {
    int length = length();
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  public String text() {
    char[] text = new char[length()];
    for (int i = 0; i < text.length; i++) {
      text[i] = (char) upTo(Character.MAX_VALUE);
    }
    return new String(text);
  }

  public Instant instant() {
    return instant(signed(), upTo(999_999_999));
  }

  static Instant instant(long seconds, long nanos) {
    try {
      return Instant.ofEpochSecond(seconds, nanos);
    } catch (DateTimeException | ArithmeticException e) {
      throw new DamagedException("an impossible time");
    }
  }
}
