package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.BinarySearch;
import dev.ferrule.history.internal.format.Block;
import dev.ferrule.history.internal.format.JournalEntry;
import dev.ferrule.history.internal.format.Order;
import dev.ferrule.history.internal.format.Pack;
import dev.ferrule.history.internal.format.Run;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Readings with consecutive sequences, in memory as the journal has them. Nothing is kept for each
 * series, so a large fleet takes no more room than a small one that is read faster. Thread-safe.
 */
final class Segment {
  /** Over three million numbers. */
  static final long MAX_BYTES = 24_000_000;

  // Once a segment has reached both of these, a longer one would not compress better.
  private static final int ENOUGH_READINGS = 500_000;
  private static final int ENOUGH_RUNS_OF_A_PACK = 300;

  private final long first;
  private final List<Run> runs = new ArrayList<>();
  private final Map<Integer, List<Run>> byPack = new HashMap<>();
  private long last;
  private long bytes;
  private int mostRunsOfAPack;
  private Instant earliest = Instant.MAX;

  Segment(long first) {
    this.first = first;
    this.last = first - 1;
  }

  synchronized void add(JournalEntry entry) {
    for (Run run : entry.runs()) {
      List<Run> ofPack = byPack.computeIfAbsent(run.pack(), any -> new ArrayList<>());
      ofPack.add(run);
      runs.add(run);
      mostRunsOfAPack = Math.max(mostRunsOfAPack, ofPack.size());
      last = Math.max(last, run.lastSequence());
    }
    bytes += entry.memory();
    earliest = entry.earliest().isBefore(earliest) ? entry.earliest() : earliest;
  }

  long first() {
    return first;
  }

  synchronized long last() {
    return last;
  }

  synchronized boolean isEmpty() {
    return runs.isEmpty();
  }

  synchronized long bytes() {
    return bytes;
  }

  synchronized boolean isFull(long maxBytes) {
    return bytes >= maxBytes
        || (last - first >= ENOUGH_READINGS && mostRunsOfAPack >= ENOUGH_RUNS_OF_A_PACK);
  }

  /** {@link Instant#MAX} if it is empty. */
  synchronized Instant earliest() {
    return earliest;
  }

  boolean has(Series wanted) {
    return runsOf(Pack.of(wanted.id())).stream().anyMatch(run -> run.has(wanted.id()));
  }

  List<Reading> readings(Series wanted) {
    List<Reading> found = new ArrayList<>();
    for (Run run : runsOf(Pack.of(wanted.id()))) {
      if (run.has(wanted.id())) {
        found.add(run.readings(any -> wanted.point())[wanted.id() - run.series()]);
      }
    }
    return found;
  }

  List<StoredReading> after(long sequence, int limit, Catalogue catalogue) {
    ReadingBatch found = new ReadingBatch(sequence, limit, catalogue);
    for (int index = indexAfter(sequence); !found.isFull(); index++) {
      Run run = runAt(index);
      if (run == null) {
        break;
      }
      found.add(run);
    }
    return found.readings();
  }

  synchronized List<Integer> packs() {
    return byPack.keySet().stream().sorted().toList();
  }

  /** The readings of one pack, by series. */
  Map<Integer, Block> blocks(int pack) {
    Block[] blocks = new Block[Pack.SERIES];
    Map<Integer, Block> bySeries = new TreeMap<>();
    List<Run> ofPack = runsOf(pack);
    for (Run run : ofPack) {
      int series = run.series();
      for (Reading reading : run.readings(any -> JournalEntry.ANY_POINT)) {
        int place = series % Pack.SERIES;
        if (blocks[place] == null) {
          blocks[place] = new Block(Math.min(ofPack.size(), ENOUGH_RUNS_OF_A_PACK));
          bySeries.put(series, blocks[place]);
        }
        blocks[place].add(reading);
        series++;
      }
    }
    return bySeries;
  }

  synchronized byte[] encodeOrder() {
    return Order.encode(runs);
  }

  private synchronized List<Run> runsOf(int pack) {
    return List.copyOf(byPack.getOrDefault(pack, List.of()));
  }

  private synchronized @Nullable Run runAt(int index) {
    return index < runs.size() ? runs.get(index) : null;
  }

  /** That of the first run that has anything after a sequence. */
  private synchronized int indexAfter(long sequence) {
    return BinarySearch.first(runs, run -> run.lastSequence() > sequence);
  }
}
