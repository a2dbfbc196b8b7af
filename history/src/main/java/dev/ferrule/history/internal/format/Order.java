package dev.ferrule.history.internal.format;

import java.util.List;
import java.util.stream.LongStream;

/**
 * Which series each reading of a segment belongs to, as stretches of consecutive series. A poll is
 * one stretch.
 */
public final class Order {
  /** Takes what is one {@link Run}. */
  public interface Visitor {
    void run(int series, int count);
  }

  private static final int MAX_READINGS = 1 << 25;

  private Order() {}

  public static byte[] encode(List<Run> runs) {
    LongStream.Builder starts = LongStream.builder();
    LongStream.Builder lengths = LongStream.builder();
    for (int i = 0; i < runs.size(); ) {
      int start = runs.get(i).series();
      int end = start;
      for (; i < runs.size() && runs.get(i).series() == end; i++) {
        end += runs.get(i).count();
      }
      starts.add(start);
      lengths.add(end - start);
    }
    long[] startColumn = starts.build().toArray();
    ByteWriter out = new ByteWriter();
    out.unsigned(startColumn.length);
    IntegerColumn.write(out, startColumn);
    IntegerColumn.write(out, lengths.build().toArray());
    return out.toCheckedBytes();
  }

  public static void decode(byte[] bytes, Visitor visitor) {
    ByteReader in = ByteReader.checked(bytes);
    long[] starts = IntegerColumn.read(in, in.upTo(Block.MAX_READINGS));
    long[] lengths = IntegerColumn.read(in, starts.length);
    int room = MAX_READINGS;
    for (int i = 0; i < starts.length; i++) {
      int series = ByteReader.within(starts[i], Integer.MAX_VALUE - 2 * MAX_READINGS);
      int end = series + ByteReader.within(lengths[i], room);
      room -= end - series;
      while (series < end) {
        int count = Math.min(end, Pack.firstSeries(Pack.of(series) + 1)) - series;
        visitor.run(series, count);
        series += count;
      }
    }
  }
}
