package dev.ferrule.history.internal;

import dev.ferrule.core.internal.BinarySearch;
import dev.ferrule.history.internal.format.Block;
import dev.ferrule.history.internal.format.DamagedException;
import dev.ferrule.history.internal.format.JournalEntry;
import dev.ferrule.history.internal.format.Order;
import dev.ferrule.history.internal.format.Pack;
import dev.ferrule.history.internal.format.Run;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives the readings of a compacted segment in the order in which they were stored. Each pack is
 * unpacked when it is first needed: doing all at once would stall an output for up to a second.
 */
final class StoredSegment {
  /** Readings with consecutive sequences, of consecutive series in one pack. */
  private record Stretch(long sequence, int series, int count) {
    long end() {
      return sequence + count;
    }
  }

  private final BlockTable.Entry entry;
  private final List<Stretch> order = new ArrayList<>();
  private final Map<Integer, List<Stretch>> orderOfPacks = new HashMap<>();
  private final Map<Integer, List<Run>> unpacked = new HashMap<>();

  StoredSegment(BlockTable table, BlockTable.Entry entry) throws SQLException {
    this.entry = entry;
    table.order(entry).ifPresent(bytes -> Order.decode(bytes, this::addStretch));
  }

  boolean is(BlockTable.Entry other) {
    return entry.equals(other);
  }

  synchronized List<StoredReading> after(
      long sequence, int limit, BlockTable table, Catalogue catalogue) throws SQLException {
    ReadingBatch found = new ReadingBatch(sequence, limit, catalogue);
    int index = BinarySearch.first(order, stretch -> stretch.end() - 1 > sequence);
    for (; index < order.size() && !found.isFull(); index++) {
      Stretch stretch = order.get(index);
      List<Run> runs = runsOf(Pack.of(stretch.series), table);
      int first = BinarySearch.first(runs, run -> run.lastSequence() >= stretch.sequence);
      for (int i = first; i < runs.size() && runs.get(i).sequence() < stretch.end(); i++) {
        found.add(runs.get(i));
      }
    }
    return found.readings();
  }

  private void addStretch(int series, int count) {
    long sequence = order.isEmpty() ? entry.first() : order.get(order.size() - 1).end();
    Stretch stretch = new Stretch(sequence, series, count);
    order.add(stretch);
    orderOfPacks.computeIfAbsent(Pack.of(series), any -> new ArrayList<>()).add(stretch);
  }

  /** None if damage or retention has taken the pack. */
  private List<Run> runsOf(int number, BlockTable table) throws SQLException {
    List<Run> runs = unpacked.get(number);
    if (runs == null) {
      runs = table.pack(entry, number).map(pack -> interleave(pack, number)).orElse(List.of());
      unpacked.put(number, runs);
    }
    return runs;
  }

  private List<Run> interleave(Pack pack, int number) {
    Map<Integer, Block> blocks = pack.blocks(any -> true);
    JournalEntry.Writer writer = new JournalEntry.Writer();
    int[] taken = new int[Pack.SERIES];
    for (Stretch stretch : orderOfPacks.getOrDefault(number, List.of())) {
      for (int i = 0; i < stretch.count; i++) {
        int series = stretch.series + i;
        Block block = blocks.get(series);
        int index = taken[series % Pack.SERIES]++;
        if (block == null || index >= block.size()) {
          throw new DamagedException("an order that does not fit its blocks");
        }
        writer.add(stretch.sequence + i, series, block.reading(JournalEntry.ANY_POINT, index));
      }
    }
    return writer.finish().runs();
  }
}
