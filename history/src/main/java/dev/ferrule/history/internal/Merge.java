package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Merges a point's readings from many places by time. A place is read only when its turn comes. */
final class Merge {
  /**
   * With more blocks than this open, one that was opened before its readings are due is closed
   * again until they are.
   */
  private static final int USUALLY_OPEN = 4;

  /** Readings by time, some at a time, and none at the end. */
  interface Pages {
    List<Reading> next() throws SQLException;
  }

  private static final class Source {
    final long sequence;
    final Supplier<Pages> opener;
    @Nullable Pages pages;
    List<Reading> page = List.of();
    int index;

    /** The time of its next reading. Until it is opened, this is only a lower bound. */
    Instant time;

    Source(Instant time, long sequence, Supplier<Pages> opener) {
      this.time = time;
      this.sequence = sequence;
      this.opener = opener;
    }
  }

  private static final Comparator<Source> IN_TURN =
      Comparator.<Source, Instant>comparing(source -> source.time)
          .thenComparingLong(source -> source.sequence);

  private final Queue<Source> sources = new PriorityQueue<>(IN_TURN);
  private final Instant from;
  private final Instant to;
  private int open;

  Merge(Instant from, Instant to) {
    this.from = from;
    this.to = to;
  }

  /** Of readings with the same time, those with the lower {@code sequence} come first. */
  void addPages(long sequence, Supplier<Pages> opener) {
    sources.add(new Source(Instant.MIN, sequence, opener));
  }

  /**
   * @param earliest in nanoseconds; none of its readings is earlier
   * @param all gives them at once, in any order and range
   */
  void add(long earliest, long sequence, Pages all) {
    Instant bound = earliest == Long.MIN_VALUE ? Instant.MIN : Instant.ofEpochSecond(0, earliest);
    sources.add(new Source(bound, sequence, () -> once(all)));
  }

  void visit(HistoryReader.Visitor visitor) throws IOException, SQLException {
    for (Source source = sources.poll(); source != null; source = sources.poll()) {
      boolean justOpened = source.pages == null;
      Pages pages = source.pages == null ? source.opener.get() : source.pages;
      source.pages = pages;
      open += justOpened ? 1 : 0;
      boolean untouched = justOpened;
      while (advance(source, pages) && isFirst(source)) {
        visitor.visit(source.page.get(source.index++));
        untouched = false;
      }
      if (source.page.isEmpty()) {
        open--;
        continue;
      } else if (untouched && open > USUALLY_OPEN) {
        source.pages = null;
        source.page = List.of();
        open--;
      }
      sources.add(source);
    }
  }

  private boolean isFirst(Source source) {
    Source next = sources.peek();
    return next == null || IN_TURN.compare(source, next) <= 0;
  }

  private static boolean advance(Source source, Pages pages) throws SQLException {
    if (source.index == source.page.size()) {
      source.page = pages.next();
      source.index = 0;
    }
    if (source.page.isEmpty()) {
      return false;
    }
    source.time = source.page.get(source.index).time();
    return true;
  }

  private Pages once(Pages all) {
    boolean[] given = new boolean[1];
    return () -> {
      List<Reading> readings = new ArrayList<>(given[0] ? List.of() : all.next());
      given[0] = true;
      readings.removeIf(reading -> reading.time().isBefore(from) || reading.time().isAfter(to));
      readings.sort(Comparator.comparing(Reading::time));
      return readings;
    };
  }
}
