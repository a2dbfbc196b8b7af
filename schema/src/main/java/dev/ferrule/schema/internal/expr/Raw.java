package dev.ferrule.schema.internal.expr;

import dev.ferrule.schema.internal.AddressRange;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a function decodes: words, and the contents of them that mean "not implemented". */
public final class Raw {
  private final Words words;
  private final int count;
  private final List<byte[]> markers;

  /** The same markers as numbers, so that a number is checked without an array being made. */
  private final long[] markerBits;

  /** The registers if they are read just as they lie, and their slot. */
  private final @Nullable AddressRange run;

  private final int slot;

  Raw(Words words, List<byte[]> markers) {
    Words.Registers plain =
        words instanceof Words.Registers registers && registers.addresses().ascend()
            ? registers
            : null;
    this.run = plain == null ? null : plain.addresses().range();
    this.slot = plain == null ? 0 : plain.slot();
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
    long bits = run == null ? gather(in) : in.readRun(slot, run.table(), run.start(), count);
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

  private long gather(Evaluation in) {
    long bits = 0;
    for (int i = 0; i < count; i++) {
      bits = (bits << Short.SIZE) | words.word(i, in);
    }
    return bits;
  }

  private static long toBits(byte[] bytes) {
    long bits = 0;
    for (byte b : bytes) {
      bits = (bits << Byte.SIZE) | (b & 0xFF);
    }
    return bits;
  }
}
