package dev.ferrule.thingset.internal.server;

import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.thingset.internal.Names;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Decides when the subsets that are switched on are due to be reported. */
final class Reporter {
  /** How often switches and periods are looked at, and so the shortest period. */
  static final Duration TICK = Duration.ofMillis(50);

  private final Loop loop;
  private final List<Subset> subsets;
  private final Consumer<String> report;
  private final Map<Subset, Long> lastDue = new HashMap<>();
  private final Map<Subset, List<Value>> lastSeen = new HashMap<>();
  private Timer timer = Timer.NONE;

  Reporter(Loop loop, Tree tree, Consumer<String> report) {
    this.loop = loop;
    this.subsets =
        tree.all(Subset.class).stream().filter(subset -> !subset.settings().isEmpty()).toList();
    this.report = report;
  }

  void start() {
    if (!subsets.isEmpty()) {
      timer = loop.schedule(TICK.toNanos(), this::start);
      subsets.forEach(this::consider);
    }
  }

  void stop() {
    timer.cancel();
  }

  private void consider(Subset subset) {
    long now = loop.nanoTime();
    long period = subset.period().map(Duration::toNanos).orElse(0L);
    long waited = now - lastDue.computeIfAbsent(subset, first -> now);
    if (period == 0) {
      lastDue.put(subset, now);
    } else if (waited >= period) {
      lastDue.put(subset, now - waited % period);
      if (!Names.isSubset(subset.path) || !Names.hasPrefix(subset.path, "e") || changed(subset)) {
        report.accept(subset.path);
      }
    }
  }

  /**
   * Whether a member has changed since the last look. Timestamps, whose names start with t, do not
   * count.
   */
  private boolean changed(Subset subset) {
    List<Value> values =
        subset.members.stream()
            .filter(item -> !Names.hasPrefix(item.path, "t"))
            .map(Item::value)
            .toList();
    return !values.equals(lastSeen.put(subset, values));
  }
}
