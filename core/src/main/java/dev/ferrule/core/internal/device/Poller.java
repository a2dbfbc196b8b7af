package dev.ferrule.core.internal.device;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.core.internal.spi.Sink;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Polls at a fixed rate without drift. A cycle that cannot start on time is skipped and counted.
 */
public final class Poller {
  private final Loop loop;
  private final List<Point> points;
  private final Poll poll;
  private final long period;
  private final Sink sink;
  private long due;
  private Timer timer = Timer.NONE;
  private boolean reading;
  private boolean stopped;

  private Poller(Loop loop, List<Point> points, Poll poll, Duration every, Sink sink) {
    this.loop = loop;
    this.points = points;
    this.poll = poll;
    this.period = every.toNanos();
    this.sink = sink;
    this.due = loop.nanoTime();
  }

  /** Starts with a poll right away. Call this, and {@link #stop}, on the loop. */
  public static Poller start(Loop loop, List<Point> points, Poll poll, Duration every, Sink sink) {
    Poller poller = new Poller(loop, points, poll, every, sink);
    poller.timer = loop.schedule(0, poller::tick);
    return poller;
  }

  public void stop() {
    stopped = true;
    timer.cancel();
  }

  /** A reading for each point, all telling of the same failure. */
  public static List<Reading> failed(List<Point> points, Instant time, DeviceException failure) {
    return points.stream().map(point -> failed(point, time, failure)).toList();
  }

  public static Reading failed(Point point, Instant time, DeviceException failure) {
    return Reading.without(point, time, failure.quality(), failure.getMessage());
  }

  /** Polls once, turning a failure of the whole poll into readings. */
  static CompletableFuture<List<Reading>> read(Loop loop, List<Point> points, Poll poll) {
    return Futures.attempt(poll::read)
        .exceptionally(failure -> failed(points, loop.now(), Futures.deviceFailure(failure)));
  }

  private void tick() {
    long now = loop.nanoTime();
    long missed = Math.max(0, now - due) / period;
    due += (missed + 1) * period;
    timer = loop.schedule(due - now, this::tick);
    if (reading || sink.isBusy()) {
      sink.skipped(missed + 1);
      return;
    }
    sink.skipped(missed);
    reading = true;
    read(loop, points, poll).exceptionally(this::unexpected).thenAccept(this::finished);
  }

  /** A watch goes on whatever happens, and shows that something did. */
  private List<Reading> unexpected(Throwable failure) {
    return failed(
        points,
        loop.now(),
        new DeviceException(Quality.INVALID, String.valueOf(Futures.cause(failure))));
  }

  private void finished(List<Reading> readings) {
    reading = false;
    if (!stopped) {
      sink.accept(readings);
    }
  }
}
