package dev.ferrule.core.internal.io;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;

/** Bytes that have arrived and are not yet consumed. Indexes count from the first of them. */
public final class Inbox {
  private static final int INITIAL_BYTES = 512;
  private static final int MAX_IDLE_BYTES = 1 << 20;

  private byte[] bytes = new byte[INITIAL_BYTES];
  private int start;
  private int end;

  public int size() {
    return end - start;
  }

  public boolean isEmpty() {
    return end == start;
  }

  /** The unsigned byte at {@code index}. */
  public int byteAt(int index) {
    return bytes[start + Objects.checkIndex(index, size())] & 0xFF;
  }

  /** The unsigned big-endian 16 bits at {@code index}. */
  public int wordAt(int index) {
    return byteAt(index) << 8 | byteAt(index + 1);
  }

  /** Where {@code value} first occurs from {@code from} on, or -1. */
  public int indexOf(int value, int from) {
    for (int i = start + from; i < end; i++) {
      if (bytes[i] == (byte) value) {
        return i - start;
      }
    }
    return -1;
  }

  /** The backing array, to parse in place from {@link #offset}. Valid until more bytes arrive. */
  public byte[] array() {
    return bytes;
  }

  public int offset() {
    return start;
  }

  /** A copy of the first {@code count} bytes, which stay. */
  public byte[] peek(int count) {
    Objects.checkFromIndexSize(0, count, size());
    return Arrays.copyOfRange(bytes, start, start + count);
  }

  /** Removes and returns the first {@code count} bytes. */
  public byte[] take(int count) {
    byte[] taken = peek(count);
    skip(count);
    return taken;
  }

  public void skip(int count) {
    Objects.checkFromIndexSize(0, count, size());
    start += count;
  }

  public void append(byte[] more) {
    append(ByteBuffer.wrap(more));
  }

  public void append(ByteBuffer more) {
    int count = more.remaining();
    if (bytes.length > MAX_IDLE_BYTES && size() + count < INITIAL_BYTES) {
      moveTo(new byte[INITIAL_BYTES]);
    }
    if (count > bytes.length - end) {
      int needed = size() + count;
      moveTo(needed > bytes.length / 2 ? new byte[2 * needed] : bytes);
    }
    more.get(bytes, end, count);
    end += count;
  }

  private void moveTo(byte[] target) {
    System.arraycopy(bytes, start, target, 0, size());
    bytes = target;
    end -= start;
    start = 0;
  }
}
