package dev.ferrule.fleet.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Subscription;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One device of a fleet: its points, their latest readings, and its health. Any thread may ask. A
 * reload that changes the device puts another object in its place.
 */
public final class FleetDevice {
  /** What stands for the URI of a device whose points are all computed. */
  private static final String NO_URI = "computed:";

  private static final AtomicLong REVISIONS = new AtomicLong();

  private final String name;
  private final @Nullable PlannedDevice plan;
  private final FleetListener events;
  private final LatestReadings polled = new LatestReadings();
  private final LatestReadings computed = new LatestReadings();
  private volatile @Nullable DevicePoller poller;
  private volatile DeviceState state = DeviceState.STARTING;
  private volatile @Nullable Trouble lastTrouble;
  private volatile boolean removed;
  private volatile long revision;

  /** Without a plan, it has only computed points. */
  FleetDevice(String name, @Nullable PlannedDevice plan, FleetListener events) {
    this.name = name;
    this.plan = plan;
    this.events = events;
  }

  public String name() {
    return name;
  }

  /** With any password masked. */
  public String uri() {
    return plan == null ? NO_URI : plan.config().uri().toString();
  }

  /** Its settings and its line; nothing for a device whose points are all computed. */
  public Optional<PlannedDevice> plan() {
    return Optional.ofNullable(plan);
  }

  /** Those that are polled and have been found so far, then the computed ones. */
  public List<Point> points() {
    return Stream.concat(polled.points().stream(), computed.points().stream()).toList();
  }

  public Optional<Point> point(String point) {
    return computed.point(point).or(() -> polled.point(point));
  }

  /** A number that changes with its points, or with what a reload says of them. */
  public long revision() {
    return revision;
  }

  /** The latest of each point that has been read. */
  public List<Reading> readings() {
    return Stream.concat(polled.readings().stream(), computed.readings().stream()).toList();
  }

  public Optional<Reading> reading(String point) {
    return computed.reading(point).or(() -> polled.reading(point));
  }

  public DeviceState state() {
    return state;
  }

  /** Whether it answers. */
  public boolean isUp() {
    DevicePoller running = poller;
    return (state == DeviceState.OK || state == DeviceState.DEGRADED)
        && (plan == null || (running != null && running.hasBeenTried()));
  }

  public Optional<Trouble> lastTrouble() {
    return Optional.ofNullable(lastTrouble);
  }

  /** Polls and pushed updates that were left out for lack of time. */
  public long missedCycles() {
    DevicePoller running = poller;
    return running == null ? 0 : running.missedCycles();
  }

  /** The share of its line's time that it has taken lately, from 0 to 1. */
  public double lineShare() {
    DevicePoller running = poller;
    return running == null ? 0 : running.lineShare();
  }

  /** Whether it is polled, unlike one that is computed or whose files could not be loaded. */
  public boolean hasLink() {
    return poller != null;
  }

  /** Its traffic; nothing for a device that has no link. */
  public CompletableFuture<Optional<Diagnostics>> diagnostics() {
    DevicePoller running = poller;
    return running == null
        ? completedFuture(Optional.empty())
        : running.diagnostics().thenApply(Optional::of);
  }

  /**
   * Reports its frames as lines of text, until closed. The listener may block.
   *
   * @throws UsageException if it has no link
   */
  public Subscription trace(Consumer<String> lines) {
    DevicePoller running = poller;
    if (running == null) {
      throw new UsageException(
          Texts.quote(name) + " has no link, so there are no frames to trace.");
    }
    return running.device().trace(lines);
  }

  public boolean hasWritablePoints() {
    return plan != null && !plan.config().writable().isEmpty();
  }

  /** Whether {@code writable} has this name or a glob for it, be there such a point or not. */
  public boolean matchesWritable(String point) {
    return plan != null && plan.config().matchesWritable(point) && computed.point(point).isEmpty();
  }

  /** Whether the {@link WriteService} would take a write of one of its {@link #points}. */
  public boolean isWritable(Point point) {
    return point.access().writable() && matchesWritable(point.name());
  }

  LatestReadings polled() {
    return polled;
  }

  /** The points that computed points and alarms can use as inputs. */
  PolledPoints polledPoints() {
    DevicePoller running = poller;
    boolean complete = running != null && running.hasFoundAll();
    return new PolledPoints() {
      @Override
      public List<Point> all() {
        return polled.points();
      }

      @Override
      public Optional<Point> named(String point) {
        return polled.point(point);
      }

      @Override
      public boolean isComplete() {
        return complete;
      }
    };
  }

  LatestReadings computed() {
    return computed;
  }

  FleetListener events() {
    return events;
  }

  /** Nothing if it has no link, or is no longer in the fleet. */
  Optional<DevicePoller> poller() {
    return removed ? Optional.empty() : Optional.ofNullable(poller);
  }

  /** Loads its files and joins its link, but sends nothing. */
  void open(Network network) {
    PlannedDevice planned = requireNonNull(plan);
    poller =
        new DevicePoller(
            this, planned, Drivers.open(new Setup(planned.config().uri(), network, Trace.OFF)));
  }

  void close() {
    Optional<DevicePoller> running = poller();
    removed = true;
    running.ifPresent(DevicePoller::close);
  }

  /** Stores readings as the latest, and returns those that were not stored before. */
  List<Reading> keep(LatestReadings table, List<Reading> readings) {
    LatestReadings.Update update = table.update(readings);
    if (update.trouble() != null) {
      lastTrouble = update.trouble();
    }
    if (update.pointsChanged()) {
      pointsChanged();
    }
    return update.fresh();
  }

  void pointsChanged() {
    revision = REVISIONS.incrementAndGet();
    events.pointsChanged(this);
  }

  void noteTrouble(Trouble trouble) {
    lastTrouble = trouble;
  }

  /** Only one thread calls this: the one that reads or computes its points. */
  void setState(DeviceState now) {
    DeviceState before = state;
    if (now != before) {
      state = now;
      Trouble trouble = lastTrouble;
      boolean troubled = now == DeviceState.DEGRADED || now == DeviceState.UNREACHABLE;
      events.stateChanged(this, before, now, troubled && trouble != null ? trouble.message() : "");
    }
  }
}
