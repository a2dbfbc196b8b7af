package dev.ferrule.fleet.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.fleet.internal.DeviceConfig.Group;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Resolves a device's names and globs, and keeps asking for those that fail. On the device's loop.
 */
final class PointFinder {
  private static final Duration LOOK_AGAIN = Duration.ofSeconds(2);

  /** What a search gives. */
  interface Listener {
    /** Called for each group in order, and again after each further search. */
    void found(Group group, List<Point> points);

    /** The failure is null if every name was found. */
    void searchEnded(@Nullable DeviceException failure);
  }

  private final SessionDevice device;
  private final List<Group> groups;
  private final Listener listener;
  private Timer again = Timer.NONE;
  private boolean searching;
  private boolean outdated;
  private boolean stopped;

  PointFinder(SessionDevice device, List<Group> groups, Listener listener) {
    this.device = device;
    this.groups = groups;
    this.listener = listener;
  }

  void search() {
    if (searching) {
      outdated = true;
      return;
    }
    searching = true;
    outdated = false;
    again.cancel();
    Map<String, CompletableFuture<List<Point>>> lookUps = new HashMap<>();
    groups.forEach(
        group ->
            group
                .points()
                .forEach(selector -> lookUps.computeIfAbsent(selector, device::selectAsync)));
    CompletableFuture.allOf(lookUps.values().toArray(CompletableFuture<?>[]::new))
        .whenComplete((done, failure) -> device.session().loop().execute(() -> ended(lookUps)));
  }

  void stop() {
    stopped = true;
    again.cancel();
  }

  private void ended(Map<String, CompletableFuture<List<Point>>> lookUps) {
    searching = false;
    if (stopped) {
      return;
    }
    DeviceException failure = null;
    for (Group group : groups) {
      List<Point> points = new ArrayList<>();
      for (String selector : group.points()) {
        try {
          points.addAll(Futures.join(requireNonNull(lookUps.get(selector))));
        } catch (RuntimeException e) {
          failure = DevicePoller.asFailure(e);
        }
      }
      listener.found(group, points);
    }
    listener.searchEnded(failure);
    if (failure != null || outdated) {
      again = device.session().loop().schedule(LOOK_AGAIN.toNanos(), this::search);
    }
  }
}
