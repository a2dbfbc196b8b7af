package dev.ferrule.core.internal.device;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.core.internal.spi.Session;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Reads through plans that are made once for each list of points, keeping those last used. */
final class Plans {
  private static final int MAX_KEPT = 256;

  private final Session session;
  private final Map<List<Point>, Poll> kept = new LinkedHashMap<>(4, 0.75f, true);

  // A program that polls passes the same list each time, which need not be hashed again.
  private @Nullable List<Point> lastPoints;
  private @Nullable Poll lastPoll;

  Plans(Session session) {
    this.session = session;
  }

  CompletableFuture<Reading> read(Point point) {
    return read(List.of(point)).thenApply(readings -> readings.get(0));
  }

  CompletableFuture<List<Reading>> read(List<Point> points) {
    return Poller.read(session.loop(), points, planFor(points));
  }

  private Poll planFor(List<Point> points) {
    if (lastPoll == null || !points.equals(lastPoints)) {
      lastPoll = kept.computeIfAbsent(points, session::plan);
      lastPoints = points;
      if (kept.size() > MAX_KEPT) {
        kept.remove(kept.keySet().iterator().next());
      }
    }
    return lastPoll;
  }
}
