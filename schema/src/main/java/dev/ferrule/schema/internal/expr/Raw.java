package dev.ferrule.schema.internal.expr;

import dev.ferrule.schema.internal.AddressRange;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a function decodes: words or some bits of them, and the contents that mean "not
 * implemented".
 */
public final class Raw {
  private static final long[] NO_MARKERS = {};

  private final Words words;
  private final int count;
  private final List<byte[]> markers;

  /** The same markers as numbers, so that a number is checked without an array being made. */
  private final long[] markerBits;

  /** Null if all bits count. */
  private final @Nullable BitRange part;

  private final long[] partMarkers;

  /** The registers if they are read just as they lie, and their slot. */
  private final @Nullable AddressRange run;

  private final int slot;

  Raw(Words words, List<byte[]> markers) {
    this(words, markers, null, NO_MARKERS);
  }

  private Raw(Words words, List<byte[]> markers, @Nullable BitRange part, long[] partMarkers) {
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
    this.part = part;
    this.partMarkers = partMarkers;
  }

  /** Only these bits, which have markers of their own. */
  Raw narrowedTo(BitRange bits, long... markersOfBits) {
    return new Raw(words, markers, bits, markersOfBits);
  }

  public Words words() {
    return words;
  }

  /** The bits that count, if not all do. */
  public Optional<BitRange> part() {
    return Optional.ofNullable(part);
  }

  /** How many bits count. */
  public int width() {
    return part == null ? count * Short.SIZE : part.width();
  }

  /** Whether the words as a whole have markers. */
  public boolean hasMarkers() {
    return !markers.isEmpty();
  }

  /** Whether the words as a whole hold a marker, so that none of their bits means anything. */
  public boolean isMarked(Evaluation in) {
    wholeBits(in);
    return Absence.MARKER.equals(in.takeAbsence());
  }

  /** Null unless whole registers are read just as they lie, and have few markers. */
  @Nullable PlainNumber asPlain(PlainNumber.Form form, int firstSlot) {
    return run == null || part != null || markerBits.length > PlainNumber.MAX_MARKERS
        ? null
        : new PlainNumber(firstSlot + slot, run.start(), count, form, markerBits, null);
  }

  /** The bits that count, of up to four words, as an unsigned number. */
  long bits(Evaluation in) {
    long bits = wholeBits(in);
    return part == null ? bits : unlessMarked(part.of(bits), partMarkers, in);
  }

  private long wholeBits(Evaluation in) {
    long bits =
        run == null
            ? gather(in)
            : RegisterEvaluation.readRun(in, slot, run.table(), run.start(), count);
    return unlessMarked(bits, markerBits, in);
  }

  private static long unlessMarked(long bits, long[] markers, Evaluation in) {
    for (long marker : markers) {
      if (bits == marker) {
        in.lack(Absence.MARKER);
      }
    }
    return bits;
  }

  byte[] bytes(Evaluation in) {
    byte[] bytes =
        run == null
            ? gatherBytes(in)
            : RegisterEvaluation.readBytes(in, slot, run.table(), run.start(), count);
    for (byte[] marker : markers) {
      if (Arrays.equals(bytes, marker)) {
        in.lack(Absence.MARKER);
      }
    }
    return bytes;
  }

  private byte[] gatherBytes(Evaluation in) {
    byte[] bytes = new byte[2 * count];
    for (int i = 0; i < count; i++) {
      int word = words.word(i, in);
      bytes[2 * i] = (byte) (word >> Byte.SIZE);
      bytes[2 * i + 1] = (byte) word;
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
