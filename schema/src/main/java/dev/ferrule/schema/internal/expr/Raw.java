package dev.ferrule.schema.internal.expr;

import java.util.Arrays;
import java.util.List;

/** What a function decodes: words, and the contents of them that mean "not implemented". */
public final class Raw {
  private final Words words;
  private final int count;
  private final List<byte[]> markers;

  /** The same markers as numbers, so that a number is checked without an array being made. */
  private final long[] markerBits;

  Raw(Words words, List<byte[]> markers) {
    this.words = words;
    this.count = words.count();
    this.markers = markers;
    this.markerBits = markers.stream().mapToLong(Raw::toBits).toArray();
  }

  public Words words() {
    return words;
  }

  /** How many bits there are. */
  public int width() {
    return count * Short.SIZE;
  }

  public boolean hasMarkers() {
    return !markers.isEmpty();
  }

  /** Up to four words as an unsigned number. */
  long bits(Evaluation in) {
    long bits = 0;
    for (int i = 0; i < count; i++) {
      bits = (bits << Short.SIZE) | words.word(i, in);
    }
    for (long marker : markerBits) {
      if (bits == marker) {
        in.lack(Absence.MARKER);
      }
    }
    return bits;
  }

  byte[] bytes(Evaluation in) {
    byte[] bytes = new byte[2 * count];
    for (int i = 0; i < count; i++) {
      int word = words.word(i, in);
      bytes[2 * i] = (byte) (word >> Byte.SIZE);
      bytes[2 * i + 1] = (byte) word;
    }
    for (byte[] marker : markers) {
      if (Arrays.equals(bytes, marker)) {
        in.lack(Absence.MARKER);
      }
    }
    return bytes;
  }

  private static long toBits(byte[] bytes) {
    long bits = 0;
    for (byte b : bytes) {
      bits = (bits << Byte.SIZE) | (b & 0xFF);
    }
    return bits;
  }
}
