package dev.ferrule.fleet.internal;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.LinkState;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.fleet.internal.DeviceConfig.Group;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one device's readings and state current, and in step with its link: all points go bad when
 * that goes down, and all are read when it is back. Its state belongs to the device's loop.
 */
final class DevicePoller implements PointFinder.Listener {
  /**
   * After an outage, waits for the poll that reached the device to deliver, so that its points are
   * not read twice.
   */
  private static final Duration BEFORE_CATCHING_UP = Duration.ofMillis(50);

  private final FleetDevice owner;
  private final PlannedDevice plan;
  private final SessionDevice device;
  private final Session session;
  private final Loop loop;
  private final PointFinder finder;
  private final TrafficMonitor traffic;
  private final List<KeepAliveWriter> keepAlives;
  private final List<GroupWatch> watches = new CopyOnWriteArrayList<>();
  private volatile LinkState link = LinkState.UNTRIED;
  private Runnable stopWatchingLink = () -> {};
  private @Nullable DeviceException searchFailure;
  private boolean searched;
  private boolean pointsChanged;
  private volatile boolean hasFoundAll;
  private int catchUps;
  private boolean closed;

  DevicePoller(FleetDevice owner, PlannedDevice plan, SessionDevice device) {
    this.owner = owner;
    this.plan = plan;
    this.device = device;
    this.session = device.session();
    this.loop = session.loop();
    this.finder = new PointFinder(device, plan.config().groups(), this);
    this.traffic = new TrafficMonitor(loop.nanoTime());
    this.keepAlives =
        plan.config().keepAlives().stream()
            .map(config -> new KeepAliveWriter(device, config, this::updateState))
            .toList();
  }

  /** Turns any exception into the quality and reason that a reading carries. */
  static DeviceException asFailure(Throwable thrown) {
    Throwable cause = Futures.cause(thrown);
    if (cause instanceof DeviceException failure) {
      return failure;
    } else if (cause instanceof UsageException) {
      return new DeviceException(Quality.REJECTED, String.valueOf(cause.getMessage()));
    }
    return new DeviceException(
        Quality.INVALID, "Internal error; please report it: " + cause, cause);
  }

  void start(Duration delay) {
    if (delay.isZero()) {
      loop.execute(this::begin);
    } else {
      loop.schedule(delay.toNanos(), this::begin);
    }
  }

  private void begin() {
    if (!closed) {
      session
          .station()
          .ifPresent(station -> stopWatchingLink = station.watchState(this::linkChanged));
      finder.search();
      keepAlives.forEach(KeepAliveWriter::start);
    }
  }

  /** No event follows once this has returned. */
  void close() {
    loop.finish(
        () -> {
          closed = true;
          stopWatchingLink.run();
          finder.stop();
          keepAlives.forEach(KeepAliveWriter::stop);
          watches.forEach(GroupWatch::stop);
        });
    device.close();
  }

  SessionDevice device() {
    return device;
  }

  /** Whether every name and glob has been resolved, now or before an outage. */
  boolean hasFoundAll() {
    return hasFoundAll;
  }

  boolean hasBeenTried() {
    return link.status() != LinkState.Status.UNTRIED || session.station().isEmpty();
  }

  long missedCycles() {
    return watches.stream().mapToLong(GroupWatch::missed).sum();
  }

  double lineShare() {
    return traffic.lineShare();
  }

  CompletableFuture<Diagnostics> diagnostics() {
    return CompletableFuture.supplyAsync(
        () ->
            new Diagnostics(
                session.statistics(), keepAlives.stream().mapToLong(KeepAliveWriter::missed).sum()),
        loop);
  }

  /** A point belongs to the first group that names it. */
  @Override
  public void found(Group group, List<Point> points) {
    List<Point> added =
        points.stream()
            .filter(point -> point.access().readable() && owner.polled().add(point))
            .toList();
    if (!added.isEmpty()) {
      pointsChanged = true;
      GroupWatch watch = new GroupWatch(this, added, group);
      watches.add(watch);
      watch.start(session);
    }
  }

  @Override
  public void searchEnded(@Nullable DeviceException failure) {
    searched = true;
    searchFailure = failure;
    if (failure != null) {
      owner.noteTrouble(new Trouble(failure.getMessage(), loop.now()));
    }
    if ((failure == null || !plan.listsOwnPoints()) && !hasFoundAll) {
      hasFoundAll = true;
      pointsChanged = true;
    }
    if (pointsChanged) {
      pointsChanged = false;
      owner.pointsChanged();
    }
    updateState();
  }

  boolean isBackedUp() {
    return owner.events().isBackedUp(owner.name());
  }

  void wentStale(List<Point> points) {
    owner.polled().markStale(points);
    owner.events().updated(owner);
    traffic.sample(session.statistics(), loop.nanoTime());
  }

  void received(GroupWatch watch, List<Reading> readings) {
    if (closed) {
      return;
    }
    // The first part of a poll may have been answered, and would look good until the next poll.
    List<Reading> current =
        isDown()
            ? readings.stream()
                .map(reading -> reading.isGood() ? unreachable(reading.point()) : reading)
                .toList()
            : readings;
    List<Reading> reported = watch.worthReporting(owner.keep(owner.polled(), current));
    traffic.sample(session.statistics(), loop.nanoTime());
    updateState();
    owner.events().updated(owner);
    if (!reported.isEmpty()) {
      owner.events().readings(owner.name(), reported);
    }
  }

  /**
   * The link calls this while it is changing its own state, so the reaction is put off until it has
   * finished.
   */
  private void linkChanged(LinkState now) {
    LinkState before = link;
    link = now;
    if (isDown()) {
      loop.execute(this::failRemainingPoints);
      return;
    }
    boolean back = before.status() == LinkState.Status.DOWN;
    if (back) {
      traffic.sample(session.statistics(), loop.nanoTime());
      traffic.forgetFaults();
      catchUps++;
      loop.schedule(BEFORE_CATCHING_UP.toNanos(), this::catchUp);
    }
    if (plan.listsOwnPoints() && (back || now.connection() != before.connection())) {
      finder.search();
    }
  }

  private void failRemainingPoints() {
    if (closed || !isDown()) {
      return;
    }
    owner.noteTrouble(new Trouble(link.reason(), loop.now()));
    for (GroupWatch watch : watches) {
      List<Reading> failed =
          watch.points().stream()
              .filter(point -> !isUnreachable(point))
              .map(this::unreachable)
              .toList();
      received(watch, failed);
    }
    updateState();
  }

  private void catchUp() {
    List<CompletableFuture<Void>> reads = new ArrayList<>();
    for (GroupWatch watch : watches) {
      List<Point> behind = watch.points().stream().filter(this::isUnreachable).toList();
      if (!behind.isEmpty() && !closed) {
        reads.add(
            device
                .readAsync(behind)
                .exceptionally(failure -> Poller.failed(behind, loop.now(), asFailure(failure)))
                .thenAcceptAsync(
                    readings ->
                        received(
                            watch,
                            readings.stream()
                                .filter(reading -> isUnreachable(reading.point()))
                                .toList()),
                    loop));
      }
    }
    Futures.all(reads)
        .whenCompleteAsync(
            (done, failure) -> {
              catchUps--;
              updateState();
            },
            loop);
  }

  private boolean isDown() {
    return link.status() == LinkState.Status.DOWN;
  }

  private boolean isUnreachable(Point point) {
    return owner.polled().reading(point.name()).map(Reading::quality).orElse(null)
        == Quality.UNREACHABLE;
  }

  private Reading unreachable(Point point) {
    return Reading.without(point, loop.now(), Quality.UNREACHABLE, link.reason());
  }

  private void updateState() {
    if (!closed) {
      owner.setState(judge());
    }
  }

  private DeviceState judge() {
    LatestReadings latest = owner.polled();
    boolean searchUnanswered =
        searchFailure != null && searchFailure.quality() == Quality.UNREACHABLE;
    if (isDown()
        || catchUps > 0
        || latest.areAllUnreachable()
        || (searchUnanswered && !latest.hasReadings())) {
      return DeviceState.UNREACHABLE;
    }
    String trouble = linkTrouble();
    if (!trouble.isEmpty()) {
      owner.noteTrouble(new Trouble(trouble, loop.now()));
    }
    if (!trouble.isEmpty() || searchFailure != null || latest.hasFailures()) {
      return DeviceState.DEGRADED;
    }
    return latest.hasReadings() || (searched && !latest.hasPoints())
        ? DeviceState.OK
        : DeviceState.STARTING;
  }

  /** Trouble with the link that no reading shows, such as many damaged replies. */
  private String linkTrouble() {
    for (KeepAliveWriter keepAlive : keepAlives) {
      if (!keepAlive.trouble().isEmpty()) {
        return keepAlive.trouble();
      }
    }
    if (!traffic.areRepliesPoor()) {
      return "";
    }
    return "%s%% of the recent replies of %s were garbled or missing. Check its wiring, termination and timeout, and that no other device has its address."
        .formatted(
            traffic.percentFaulty(), session.station().map(Object::toString).orElse(owner.uri()));
  }
}
