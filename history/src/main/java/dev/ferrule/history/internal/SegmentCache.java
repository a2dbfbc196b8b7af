package dev.ferrule.history.internal;

import dev.ferrule.history.internal.format.Block;
import dev.ferrule.history.internal.format.DamagedException;
import dev.ferrule.history.internal.format.JournalEntry;
import dev.ferrule.history.internal.format.Order;
import dev.ferrule.history.internal.format.Pack;
import java.lang.ref.SoftReference;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The stored segment that a cursor is working through, back in the order of its readings. It is
 * kept for as long as there is memory to spare.
 */
final class SegmentCache {
  private record Stretch(long sequence, int series, int count) {}

  private SoftReference<@Nullable Segment> kept = new SoftReference<>(null);

  synchronized Segment load(Database database, BlockTable.Entry entry) throws SQLException {
    Segment segment = kept.get();
    if (segment == null || segment.first() != entry.first()) {
      kept.clear();
      segment = unpack(new BlockTable(database), entry);
      kept = new SoftReference<>(segment);
    }
    return segment;
  }

  private static Segment unpack(BlockTable table, BlockTable.Entry entry) throws SQLException {
    Map<Integer, List<Stretch>> byPack = new HashMap<>();
    long[] sequence = {entry.first()};
    Order.Visitor collect =
        (series, count) -> {
          byPack
              .computeIfAbsent(Pack.of(series), any -> new ArrayList<>())
              .add(new Stretch(sequence[0], series, count));
          sequence[0] += count;
        };
    table.order(entry).ifPresent(order -> Order.decode(order, collect));
    List<JournalEntry> packs = new ArrayList<>();
    table.scanPacks(
        entry,
        (pack, number) ->
            packs.add(
                interleave(pack.blocks(any -> true), byPack.getOrDefault(number, List.of()))));
    return Segment.ofPacks(entry.first(), packs);
  }

  private static JournalEntry interleave(Map<Integer, Block> blocks, List<Stretch> order) {
    JournalEntry.Writer writer = new JournalEntry.Writer();
    int[] taken = new int[Pack.SERIES];
    for (Stretch stretch : order) {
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
    return writer.finish();
  }
}
