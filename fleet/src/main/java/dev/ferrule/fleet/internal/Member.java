package dev.ferrule.fleet.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.FerruleException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.Subscription;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.WriteResult;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.Changes;
import dev.ferrule.core.internal.device.Glob;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.fleet.internal.DeviceConfig.Group;
import dev.ferrule.fleet.internal.DeviceConfig.Selector;
import dev.ferrule.text.internal.Problems;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One device of a fleet: finds its points, watches them, and keeps the latest of each. */
public final class Member {
  /** How soon a device that could not be asked for its points is asked again. */
  private static final Duration LOOK_AGAIN = Duration.ofSeconds(2);

  /** How many points a glob is taken to match when only the device can tell. */
  private static final int GUESSED_MATCHES = 50;

  private final DeviceConfig config;
  private final SessionDevice device;
  private final ScheduledExecutorService starter;
  private final Latest latest = new Latest();
  private final List<Subscription> watches = new CopyOnWriteArrayList<>();

  Member(DeviceConfig config, SessionDevice device, ScheduledExecutorService starter) {
    this.config = config;
    this.device = device;
    this.starter = starter;
  }

  public String name() {
    return config.name();
  }

  /** With any password masked. */
  public String uri() {
    return config.uri().toString();
  }

  /** The serial port or network address, which other devices may share. */
  public String place() {
    return config.uri().place();
  }

  public Latest latest() {
    return latest;
  }

  public Statistics statistics() {
    return device.statistics();
  }

  public CompletableFuture<Statistics> statisticsAsync() {
    return CompletableFuture.supplyAsync(device.session()::statistics, loop());
  }

  /** Polls and pushed updates that were left out for lack of time. */
  public long missedCycles() {
    return watches.stream().mapToLong(Subscription::skipped).sum();
  }

  /** The loop of this device's link. */
  public Loop loop() {
    return device.session().loop();
  }

  /** How many readings a second to expect, as far as can be told without the device's answer. */
  public double expectedRate() {
    Map<Selector, CompletableFuture<List<Point>>> lookUps = lookUpOffline();
    Set<Point> counted = new HashSet<>();
    double rate = 0;
    for (Group group : config.groups()) {
      long points = 0;
      for (Selector selector : group.points()) {
        List<Point> found =
            requireNonNull(lookUps.get(selector)).exceptionally(failure -> null).getNow(null);
        if (found == null) {
          points += selector.text().contains("*") ? GUESSED_MATCHES : 1;
        } else {
          points += found.stream().filter(counted::add).count();
        }
      }
      rate += points * 1000.0 / Math.max(1, group.every().toMillis());
    }
    return rate;
  }

  public boolean hasWritablePoints() {
    return !config.writable().isEmpty();
  }

  /** Whether {@code writable} has this name or a glob for it, be there such a point or not. */
  public boolean matchesWritable(String name) {
    return config.writable().stream()
        .map(Selector::text)
        .anyMatch(
            listed -> listed.equals(name) || (listed.contains("*") && Glob.matches(listed, name)));
  }

  /** Only what is listed counts: an address is not writable because a listed name covers it. */
  public boolean mayWrite(Point point) {
    return point.access().writable() && loop().await(isListed(point.name()));
  }

  /**
   * Writes a point that the configuration lists as writable. Text is read as if typed.
   *
   * @return nothing if it is not listed. It fails with a {@link FerruleException} if there is no
   *     such point, or the device cannot be asked for it
   */
  public CompletableFuture<Optional<WriteResult>> write(String name, Value value) {
    return isListed(name)
        .thenCompose(
            listed ->
                listed
                    ? writeListed(name, value).thenApply(Optional::of)
                    : completedFuture(Optional.empty()));
  }

  private CompletableFuture<WriteResult> writeListed(String name, Value value) {
    return device
        .pointAsync(name)
        .thenCompose(
            point -> device.writeAsync(List.of(new Write(point, value)), WriteOptions.DEFAULT))
        .thenApply(results -> results.get(0));
  }

  /**
   * A glob stands for listed points only, or {@code **} would open every address and expression.
   */
  private CompletableFuture<Boolean> isListed(String name) {
    if (config.writable().stream().anyMatch(listed -> listed.text().equals(name))) {
      return completedFuture(true);
    }
    return matchesWritable(name) ? isKnown(name) : completedFuture(false);
  }

  private CompletableFuture<Boolean> isKnown(String name) {
    return latest.point(name).isPresent()
        ? completedFuture(true)
        : device
            .pointsAsync()
            .thenApply(points -> points.stream().anyMatch(point -> point.name().equals(name)));
  }

  /** Names that a schema or a tag list decides are checked now; a device's own, when it answers. */
  void checkNames(Problems problems) {
    lookUpOffline()
        .forEach(
            (selector, found) -> {
              Throwable failure = found.handle((points, thrown) -> thrown).getNow(null);
              if (failure == null && isListedInVain(selector, found.getNow(List.of()))) {
                problems.error(
                    selector.location(),
                    "This is read-only. Remove it, or allow writing in the schema or tag list.");
              } else if (failure != null
                  && Futures.cause(failure) instanceof UsageException mistake) {
                boolean implied = selector.text().equals("**");
                problems.error(
                    selector.location(),
                    implied
                        ? "This device lists no points. Give it 'points', a schema or a tag list."
                        : String.valueOf(mistake.getMessage()));
              }
            });
  }

  private boolean isListedInVain(Selector selector, List<Point> found) {
    return config.writable().contains(selector)
        && found.stream()
            .anyMatch(point -> point.name().equals(selector.text()) && !point.access().writable());
  }

  /** Looks up every name. Those that need the device's answer are left pending. */
  private Map<Selector, CompletableFuture<List<Point>>> lookUpOffline() {
    Map<Selector, CompletableFuture<List<Point>>> lookUps = new LinkedHashMap<>();
    Stream.concat(
            config.groups().stream().flatMap(group -> group.points().stream()),
            config.writable().stream())
        .forEach(selector -> lookUps.put(selector, device.selectAsync(selector.text())));
    // This waits for the device's loop, by when every look-up that needs no request has ended.
    device.statistics();
    return lookUps;
  }

  void start(Fleet.Listener listener) {
    lookFor(config.groups(), listener);
  }

  void close() {
    device.close();
  }

  private void lookFor(List<Group> groups, Fleet.Listener listener) {
    Map<Selector, CompletableFuture<List<Point>>> lookUps = new HashMap<>();
    groups.forEach(
        group ->
            group
                .points()
                .forEach(selector -> lookUps.put(selector, device.selectAsync(selector.text()))));
    CompletableFuture.allOf(lookUps.values().toArray(CompletableFuture<?>[]::new))
        .whenCompleteAsync((done, failure) -> watchFound(groups, lookUps, listener), starter);
  }

  /** A point belongs to the first group that names it. What was not found is looked for again. */
  private void watchFound(
      List<Group> groups,
      Map<Selector, CompletableFuture<List<Point>>> lookUps,
      Fleet.Listener listener) {
    List<Group> missing = new ArrayList<>();
    String trouble = "";
    for (Group group : groups) {
      List<Point> points = new ArrayList<>();
      List<Selector> notFound = new ArrayList<>();
      for (Selector selector : group.points()) {
        try {
          Futures.join(requireNonNull(lookUps.get(selector))).stream()
              .filter(point -> point.access().readable() && latest.add(point))
              .forEach(points::add);
        } catch (FerruleException e) {
          notFound.add(selector);
          trouble = String.valueOf(e.getMessage());
        }
      }
      if (!points.isEmpty()) {
        watch(points, group, listener);
      }
      if (!notFound.isEmpty()) {
        missing.add(new Group(notFound, group.every(), group.deadband()));
      }
    }
    latest.lookUpEnded(trouble).ifPresent(news -> listener.note(name() + ": " + news));
    if (!missing.isEmpty()) {
      starter.schedule(
          () -> lookFor(missing, listener), LOOK_AGAIN.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  private void watch(List<Point> points, Group group, Fleet.Listener listener) {
    Double deadband = group.deadband();
    UnaryOperator<List<Reading>> worthReporting =
        deadband == null ? UnaryOperator.identity() : new Changes(deadband)::filter;
    watches.add(
        device.watch(
            points,
            group.every(),
            readings -> {
              List<Reading> reported = worthReporting.apply(latest.update(readings));
              latest.takeNews().ifPresent(news -> listener.note(name() + ": " + news));
              if (!reported.isEmpty()) {
                listener.readings(name(), reported);
              }
            },
            () -> listener.isBackedUp(name())));
  }
}
