package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What can be asked of a history. Thread-safe. */
public interface HistoryReader extends AutoCloseable {
  /** Takes readings one by one. */
  interface Visitor {
    void visit(Reading reading) throws IOException;
  }

  /**
   * Opens a folder as it is now, whether or not a gateway is using it. It locks and changes
   * nothing.
   *
   * @throws UsageException if there is no history in it
   */
  static HistoryReader open(Path folder) throws IOException {
    return FolderReader.open(folder);
  }

  /** The names of all points that have been stored, by device. */
  Map<String, List<String>> points();

  /** Visits a point's readings from one time to another, both included, oldest first. */
  void read(String device, String point, Instant from, Instant to, Visitor visitor)
      throws IOException;

  /**
   * Like {@link #read}, for a chart that cannot show detail finer than {@code resolution}. Where
   * the readings are deleted, or are too many, it gives the lowest and highest value of each
   * summary instead.
   */
  void outline(
      String device, String point, Instant from, Instant to, Duration resolution, Visitor visitor)
      throws IOException;

  /** A point's last reading that is earlier than {@code time}. */
  Optional<Reading> lastBefore(String device, String point, Instant time) throws IOException;

  /**
   * Whole periods, from the one that {@code from} is in to the last that starts before {@code to}.
   * Those of which nothing is known are left out.
   */
  List<Summary> summarize(
      String device, String point, Instant from, Instant to, Period period, ZoneId zone)
      throws IOException;

  /** The moments within a range at which the gateway stopped watching a device. */
  List<Instant> stops(String device, Instant from, Instant to) throws IOException;

  Extent extent() throws IOException;

  @Override
  void close();
}
