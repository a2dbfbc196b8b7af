package dev.ferrule.thingset.internal.frames;

import dev.ferrule.core.internal.io.Inbox;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Finds the end of a binary message, which has no length: it counts the CBOR items after the first
 * byte. It keeps no data and does not recurse, so it also gets past what is too long or too deep.
 */
final class CborScanner {
  private static final int BYTES = 2;
  private static final int TEXT = 3;
  private static final int ARRAY = 4;
  private static final int MAP = 5;
  private static final int TAG = 6;
  private static final int FIRST_SIZED = 24;
  private static final int LAST_SIZED = 27;
  private static final int INDEFINITE = 31;
  private static final int BREAK = 0xFF;
  private static final int MAX_OPEN_ENDED = 64;

  /** How far a scan has come. */
  enum Progress {
    PART,
    WHOLE,
    MALFORMED
  }

  /** For each open item of indefinite length, how many items were still due outside it. */
  private final Deque<Long> dueOutside = new ArrayDeque<>();

  private long itemsDue;
  private long bytesDue;
  private int length = 1;
  private boolean sawIndefinite;

  CborScanner(int items) {
    this.itemsDue = items;
  }

  /** A publication of v0.2 is one map. All other reports are two items. */
  static int itemsOfReport(int secondByte) {
    return secondByte >> 5 == MAP ? 1 : 2;
  }

  /** Goes on from where the last scan stopped. */
  Progress scan(Inbox inbox) {
    while (true) {
      int passed = (int) Math.min(bytesDue, inbox.size() - length);
      length += passed;
      bytesDue -= passed;
      if (bytesDue == 0 && itemsDue == 0 && dueOutside.isEmpty()) {
        return Progress.WHOLE;
      } else if (length == inbox.size()) {
        return Progress.PART;
      }
      int head = inbox.byteAt(length);
      int info = head & INDEFINITE;
      int width = info < FIRST_SIZED || info > LAST_SIZED ? 0 : 1 << (info - FIRST_SIZED);
      if (length + width >= inbox.size()) {
        return Progress.PART;
      }
      long argument = width == 0 ? info : 0;
      for (int i = 1; i <= width; i++) {
        argument = argument << Byte.SIZE | inbox.byteAt(length + i);
      }
      length += 1 + width;
      if (!(head == BREAK ? close() : open(head >> 5, info, argument))) {
        return Progress.MALFORMED;
      }
    }
  }

  /** How many bytes of the inbox belong to the message so far. */
  int length() {
    return length;
  }

  boolean sawIndefinite() {
    return sawIndefinite;
  }

  /** Removes what was scanned from the inbox. */
  byte[] take(Inbox inbox) {
    byte[] scanned = inbox.take(length);
    length = 0;
    return scanned;
  }

  private boolean open(int major, int info, long argument) {
    boolean hasLength = major >= BYTES && major <= MAP;
    itemsDue = Math.max(0, itemsDue - 1);
    if (info > LAST_SIZED) {
      sawIndefinite = true;
      dueOutside.push(itemsDue);
      itemsDue = 0;
      return info == INDEFINITE && hasLength && dueOutside.size() <= MAX_OPEN_ENDED;
    }
    switch (major) {
      case BYTES, TEXT -> bytesDue = argument;
      case ARRAY -> itemsDue += argument;
      case MAP -> itemsDue += 2 * argument;
      case TAG -> itemsDue++;
      default -> {}
    }
    return !hasLength || (argument >= 0 && argument <= Integer.MAX_VALUE);
  }

  private boolean close() {
    if (itemsDue > 0 || dueOutside.isEmpty()) {
      return false;
    }
    itemsDue = dueOutside.pop();
    return true;
  }
}
