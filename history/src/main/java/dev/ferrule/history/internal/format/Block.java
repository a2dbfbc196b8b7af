package dev.ferrule.history.internal.format;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Consecutive readings of one series, in columns. Numbers and booleans are kept as bits; all else,
 * failures too, is an index into a list of what has occurred, so that repeats cost next to nothing.
 */
public final class Block {
  public static final int MAX_READINGS = 1 << 21;

  private static final int BOOL = 0;
  private static final int INT = 1;
  private static final int FLOAT = 2;
  private static final int DOUBLE = 3;
  private static final int OTHER = 4;

  private Instant[] times;
  private byte[] kinds;
  private long[] bits;
  private final List<Content> others = new ArrayList<>();
  private int size;

  public Block(int expectedSize) {
    this(new Instant[expectedSize]);
  }

  private Block(Instant[] times) {
    this.times = times;
    this.kinds = new byte[times.length];
    this.bits = new long[times.length];
  }

  public void add(Reading reading) {
    Value value = reading.isGood() ? reading.value() : null;
    if (value instanceof Value.Real real && ValueCodec.isFloat(real)) {
      append(reading.time(), FLOAT, RealColumn.FLOAT.bitsOf(real.value()));
    } else if (value instanceof Value.Real real && !real.single()) {
      append(reading.time(), DOUBLE, RealColumn.DOUBLE.bitsOf(real.value()));
    } else if (value instanceof Value.Int integer && !integer.unsigned()) {
      append(reading.time(), INT, integer.bits());
    } else if (value instanceof Value.Bool flag) {
      append(reading.time(), BOOL, flag.value() ? 1 : 0);
    } else {
      Content content = Content.of(reading);
      // Structs are equal whatever the order of their members, so only these can be shared.
      boolean repeats =
          (value == null || value instanceof Value.Text)
              && !others.isEmpty()
              && content.equals(others.get(others.size() - 1));
      if (!repeats) {
        others.add(content);
      }
      append(reading.time(), OTHER, others.size() - 1);
    }
  }

  public int size() {
    return size;
  }

  public Instant time(int index) {
    return times[index];
  }

  public Instant[] times() {
    return Arrays.copyOf(times, size);
  }

  public Reading reading(Point point, int index) {
    long raw = bits[index];
    Instant time = times[index];
    return switch (kinds[index]) {
      case BOOL -> Reading.good(point, time, Value.of(raw != 0));
      case INT -> Reading.good(point, time, Value.of(raw));
      case FLOAT -> Reading.good(point, time, new Value.Real(RealColumn.FLOAT.valueOf(raw), true));
      case DOUBLE -> Reading.good(point, time, Value.of(RealColumn.DOUBLE.valueOf(raw)));
      default -> others.get((int) raw).toReading(point, time);
    };
  }

  public List<Reading> readings(Point point) {
    List<Reading> readings = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      readings.add(reading(point, i));
    }
    return readings;
  }

  /** All but the times, which several blocks may share. */
  public byte[] encodeValues() {
    ByteWriter out = new ByteWriter();
    long[] kindColumn = new long[size];
    Arrays.setAll(kindColumn, i -> kinds[i]);
    IntegerColumn.write(out, kindColumn);
    IntegerColumn.write(out, column(BOOL));
    IntegerColumn.write(out, column(INT));
    RealColumn.FLOAT.write(out, column(FLOAT));
    RealColumn.DOUBLE.write(out, column(DOUBLE));
    if (!others.isEmpty()) {
      long[] places = Dictionary.write(out, others);
      IntegerColumn.write(out, Arrays.stream(column(OTHER)).map(i -> places[(int) i]).toArray());
    }
    return out.toBytes();
  }

  /**
   * Reads {@link #encodeValues}.
   *
   * @throws DamagedException if the bytes are anything else
   */
  public static Block decode(Instant[] times, byte[] values) {
    ByteReader in = new ByteReader(values);
    Block block = new Block(times);
    int[] counts = new int[OTHER + 1];
    for (long kind : IntegerColumn.read(in, times.length)) {
      counts[ByteReader.within(kind, OTHER)]++;
      block.kinds[block.size++] = (byte) kind;
    }
    block.fill(BOOL, IntegerColumn.read(in, counts[BOOL]));
    block.fill(INT, IntegerColumn.read(in, counts[INT]));
    block.fill(FLOAT, RealColumn.FLOAT.read(in, counts[FLOAT]));
    block.fill(DOUBLE, RealColumn.DOUBLE.read(in, counts[DOUBLE]));
    if (counts[OTHER] > 0) {
      block.others.addAll(Dictionary.read(in));
      long[] places = IntegerColumn.read(in, counts[OTHER]);
      Arrays.setAll(places, i -> ByteReader.within(places[i], block.others.size() - 1));
      block.fill(OTHER, places);
    }
    return block;
  }

  private void append(Instant time, int kind, long raw) {
    if (size == times.length) {
      int capacity = size + size / 2 + 1;
      times = Arrays.copyOf(times, capacity);
      kinds = Arrays.copyOf(kinds, capacity);
      bits = Arrays.copyOf(bits, capacity);
    }
    times[size] = time;
    kinds[size] = (byte) kind;
    bits[size++] = raw;
  }

  private long[] column(int kind) {
    int count = 0;
    for (int i = 0; i < size; i++) {
      count += kinds[i] == kind ? 1 : 0;
    }
    long[] column = new long[count];
    for (int i = 0, next = 0; next < count; i++) {
      if (kinds[i] == kind) {
        column[next++] = bits[i];
      }
    }
    return column;
  }

  private void fill(int kind, long[] column) {
    for (int i = 0, next = 0; next < column.length; i++) {
      if (kinds[i] == kind) {
        bits[i] = column[next++];
      }
    }
  }
}
