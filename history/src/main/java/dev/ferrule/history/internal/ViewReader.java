package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** Answers each question from one {@link View}. */
abstract class ViewReader implements HistoryReader {
  /** A query that runs on one view of the history. */
  interface Query<T> {
    T ask(View view) throws IOException, SQLException;
  }

  /** Keeps the view usable until the question is answered. */
  abstract <T> T ask(Query<T> query) throws IOException;

  /** Up to when the last values are known to hold, in milliseconds. */
  abstract long watchedUntil();

  @Override
  public void read(String device, String point, Instant from, Instant to, Visitor visitor)
      throws IOException {
    ask(
        view -> {
          view.read(device, point, from, to, visitor);
          return true;
        });
  }

  @Override
  public void outline(
      String device, String point, Instant from, Instant to, Duration resolution, Visitor visitor)
      throws IOException {
    Instant rest =
        ask(view -> new SummaryQuery(view, device, point).outline(from, to, resolution, visitor));
    read(device, point, rest, to, visitor);
  }

  @Override
  public Optional<Reading> lastBefore(String device, String point, Instant time)
      throws IOException {
    return ask(view -> view.lastBefore(device, point, time));
  }

  @Override
  public List<Summary> summarize(
      String device, String point, Instant from, Instant to, Period period, ZoneId zone)
      throws IOException {
    return ask(
        view ->
            new SummaryQuery(view, device, point)
                .summarize(from, to, period, zone, watchedUntil()));
  }

  @Override
  public List<Instant> stops(String device, Instant from, Instant to) throws IOException {
    return ask(view -> new Stops(view.database()).of(device)).stream()
        .map(Instant::ofEpochMilli)
        .filter(time -> !time.isBefore(from) && !time.isAfter(to))
        .toList();
  }

  static IOException unreadable(Exception cause) {
    return new IOException("The history cannot be read: " + cause.getMessage(), cause);
  }
}
