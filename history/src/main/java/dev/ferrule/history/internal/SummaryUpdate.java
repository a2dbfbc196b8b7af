package dev.ferrule.history.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.history.internal.format.Block;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What some blocks add to the stored summaries. The work is done beforehand, so that writing it
 * holds up commits only briefly.
 */
final class SummaryUpdate {
  private final Database database;
  private final Catalogue catalogue;
  private final Stops stops;
  private final Map<String, NavigableSet<Long>> stopsByDevice = new HashMap<>();
  private final List<SummaryTable.Change> changes = new ArrayList<>();
  private final List<LatestTable.Row> latest = new ArrayList<>();
  private long readings;

  SummaryUpdate(Database database, Catalogue catalogue, Stops stops) {
    this.database = database;
    this.catalogue = catalogue;
    this.stops = stops;
  }

  /** Takes the blocks of one pack, oldest first, and then {@link #finish}. */
  final class OfPack {
    private final int pack;
    private final IntFunction<@Nullable Series> owners;
    private final Map<Integer, LatestTable.Row> before;
    private final Map<Integer, Tally.Quarters> tallies = new LinkedHashMap<>();
    private final Map<Integer, Long> segments = new HashMap<>();

    OfPack(int pack) throws SQLException {
      this.pack = pack;
      this.owners = catalogue.pack(pack);
      this.before = new LatestTable(database).ofPack(pack);
    }

    /** Whether the summaries lack a series' readings of the segment that starts at a sequence. */
    boolean lacks(int series, long segment) {
      return segment > latestOf(series).sequence();
    }

    void add(long segment, Map<Integer, Block> blocks) {
      blocks.forEach(
          (id, block) -> {
            Series series = owners.apply(id);
            if (series != null) {
              Tally.Quarters quarters = tallies.computeIfAbsent(id, any -> startTally(series));
              for (int i = 0; i < block.size(); i++) {
                quarters.add(block.reading(series.point(), i));
              }
              segments.put(id, segment);
              readings += block.size();
            }
          });
    }

    void finish() throws SQLException {
      changes.addAll(new SummaryTable(database).adding(pack, tallies.values()));
      segments.forEach(
          (id, segment) ->
              latest.add(
                  new LatestTable.Row(id, segment, requireNonNull(tallies.get(id)).lastNumber())));
    }

    private Tally.Quarters startTally(Series series) {
      return new Tally.Quarters(
          series,
          stopsByDevice.computeIfAbsent(series.device(), stops::of),
          latestOf(series.id()).number());
    }

    private LatestTable.Row latestOf(int series) {
      return before.getOrDefault(series, LatestTable.Row.NONE);
    }
  }

  /** How many readings it has been given. */
  long readings() {
    return readings;
  }

  /** Call it within a transaction. */
  void write(Database writer, long age) throws SQLException {
    for (LatestTable.Row row : latest) {
      new LatestTable(writer).put(row);
    }
    new SummaryTable(writer).write(changes, age);
  }
}
