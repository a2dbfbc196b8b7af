package dev.ferrule.msr.internal.client;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.device.Outages;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.spi.Sink;
import dev.ferrule.msr.internal.frames.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A watch of points: an update for each sample's time, and for each change of a parameter. */
final class PointWatch implements SignalFeed.Listener {
  private final Requests requests;
  private final Map<String, Point> points = new LinkedHashMap<>();
  private final Map<String, Integer> positions = new HashMap<>();
  private final Duration every;
  private final Sink sink;
  private final Outages outages;
  private final Gaps gaps = new Gaps();

  PointWatch(Requests requests, List<Point> points, Duration every, Sink sink) {
    this.requests = requests;
    this.every = every;
    this.sink = sink;
    this.outages = new Outages(requests.loop(), points, every, sink);
    for (Point point : points) {
      this.points.putIfAbsent(point.name(), point);
      positions.putIfAbsent(point.name(), positions.size());
    }
  }

  List<Feed> feedsFor(Peer peer) {
    List<Variable> signals = new ArrayList<>();
    List<Variable> parameters = new ArrayList<>();
    List<Reading> gone = new ArrayList<>();
    for (Point point : points.values()) {
      Variable variable = peer.find(point.name()).orElse(null);
      if (variable == null) {
        gone.add(failed(point, Peer.noSuchVariable(point.name())));
      } else if (variable.isSignal()) {
        signals.add(variable);
      } else {
        parameters.add(variable);
      }
    }
    if (!gone.isEmpty()) {
      sink.accept(gone);
    }
    // The time without a connection has been reported already.
    gaps.forget();
    return List.of(
        new SignalFeed(requests, peer, signals, this::reduction, true, this),
        new ParameterFeed(requests, peer, parameters, this::deliver));
  }

  void interrupted(DeviceException reason) {
    outages.report(reason);
  }

  @Override
  public void samples(List<Samples> block) {
    block.sort(Comparator.comparing(samples -> positions.get(samples.signal().name())));
    Map<Integer, List<Reading>> gapsBefore = findGaps(block);
    int size = block.stream().mapToInt(Samples::size).max().orElse(0);
    for (int i = 0; i < size; i++) {
      List<Reading> gap = gapsBefore.get(i);
      if (gap != null) {
        deliver(gap);
      }
      List<Reading> update = new ArrayList<>(block.size());
      for (Samples samples : block) {
        if (i < samples.size()) {
          update.add(samples.reading(pointOf(samples.signal()), i));
        }
      }
      deliver(update);
    }
  }

  @Override
  public void unusable(Variable signal, DeviceException reason) {
    deliver(List.of(failed(pointOf(signal), reason)));
  }

  private void deliver(List<Reading> readings) {
    outages.ended();
    sink.accept(readings);
  }

  /** The readings that tell of gaps, by the sample that each goes before. */
  private Map<Integer, List<Reading>> findGaps(List<Samples> block) {
    Map<Integer, List<Reading>> found = new HashMap<>();
    long mostMissed = 0;
    for (Samples samples : block) {
      Gaps.Gap gap = gaps.find(samples);
      if (gap.missed() > 0) {
        mostMissed = Math.max(mostMissed, gap.missed());
        found.computeIfAbsent(gap.next(), any -> new ArrayList<>()).add(report(samples, gap));
      }
    }
    sink.skipped(mostMissed);
    return found;
  }

  /** It has the time of the last sample that is missing. */
  private Reading report(Samples samples, Gaps.Gap gap) {
    return Reading.without(
        pointOf(samples.signal()),
        Times.instant(samples.times()[gap.next()] - Math.round(samples.period())),
        Quality.UNREACHABLE,
        "A gap: %s missing, as the server skipped ahead or its task ran late."
            .formatted(gap.missed() == 1 ? "1 sample is" : gap.missed() + " samples are"));
  }

  private int reduction(double rate) {
    return (int) Math.max(1, Math.rint(rate * (double) every.toNanos() / 1e9));
  }

  private Point pointOf(Variable variable) {
    return requireNonNull(points.get(variable.name()));
  }

  private Reading failed(Point point, DeviceException reason) {
    return Poller.failed(point, requests.loop().now(), reason);
  }
}
