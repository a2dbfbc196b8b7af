package dev.ferrule.thingset.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.core.internal.spi.Sink;
import dev.ferrule.thingset.internal.frames.Data;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Passes on what a device reports of some points, and polls those that it has not just reported.
 */
final class PointWatch implements Poll, Sink, Reports.Subscriber {
  private final Node node;
  private final List<Point> points;
  private final Sink sink;
  private final long freshFor;
  private final Map<Point, Long> reportedAt = new HashMap<>();
  private List<Point> polled;
  private Poll poll;

  private PointWatch(Node node, List<Point> points, Duration every, Sink sink) {
    this.node = node;
    this.points = points;
    this.sink = sink;
    // With some slack, so that reports at the same rate as the polls replace all of them.
    this.freshFor = every.toNanos() + every.toNanos() / 2;
    this.polled = points;
    this.poll = new GroupPoll(node, points);
  }

  /** Returns what stops it. */
  static Runnable start(Node node, List<Point> points, Duration every, Sink sink) {
    PointWatch watch = new PointWatch(node, points, every, sink);
    Runnable unsubscribe = node.reports.subscribe(watch);
    Poller poller = Poller.start(node.loop(), points, watch, every, watch);
    return () -> {
      unsubscribe.run();
      poller.stop();
    };
  }

  @Override
  public void reported(Instant time, Map<String, Data> values) {
    List<Reading> readings = new ArrayList<>();
    for (Point point : points) {
      Data data = values.get(point.name());
      // Within a group's report, records show only as their count.
      Reading reading =
          data == null || Entry.isRecords(point) ? null : Values.reading(point, time, data);
      if (reading != null && reading.quality() != Quality.INVALID) {
        reportedAt.put(point, node.loop().nanoTime());
        readings.add(reading);
      }
    }
    if (!readings.isEmpty()) {
      sink.accept(readings);
    }
  }

  @Override
  public CompletableFuture<List<Reading>> read() {
    List<Point> due = points.stream().filter(this::isDue).toList();
    if (due.isEmpty()) {
      return completedFuture(List.of());
    } else if (!due.equals(polled)) {
      polled = due;
      poll = new GroupPoll(node, due);
    }
    return poll.read();
  }

  /** Leaves out what a report has overtaken while the poll was under way. */
  @Override
  public void accept(List<Reading> readings) {
    List<Reading> due = readings.stream().filter(reading -> isDue(reading.point())).toList();
    if (!due.isEmpty() || points.isEmpty()) {
      sink.accept(due);
    }
  }

  @Override
  public boolean isBusy() {
    return sink.isBusy();
  }

  @Override
  public void skipped(long count) {
    sink.skipped(count);
  }

  private boolean isDue(Point point) {
    Long last = reportedAt.get(point);
    return last == null || node.loop().nanoTime() - last > freshFor;
  }
}
