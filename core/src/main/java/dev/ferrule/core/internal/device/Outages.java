package dev.ferrule.core.internal.device;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.spi.Sink;
import java.time.Duration;
import java.util.List;

/** Tells a watch of an outage at once, and then no more often than it would have polled. */
public final class Outages {
  private final Loop loop;
  private final List<Point> points;
  private final Duration every;
  private final Sink sink;
  private long quietUntil;

  public Outages(Loop loop, List<Point> points, Duration every, Sink sink) {
    this.loop = loop;
    this.points = points;
    this.every = every;
    this.sink = sink;
  }

  public void report(DeviceException reason) {
    if (loop.nanoTime() >= quietUntil) {
      quietUntil = loop.nanoTime() + every.toNanos();
      sink.accept(Poller.failed(points, loop.now(), reason));
    }
  }

  public void ended() {
    quietUntil = 0;
  }
}
