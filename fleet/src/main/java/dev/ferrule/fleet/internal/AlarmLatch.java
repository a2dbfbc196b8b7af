package dev.ferrule.fleet.internal;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether one alarm is set, and when that changes. It belongs to the evaluator's loop. */
final class AlarmLatch {
  private static final long NOT_PENDING = Long.MAX_VALUE;

  private final Loop loop;
  private final FleetListener events;
  private final Runnable wakeUp;
  private volatile @Nullable AlarmChange lastChange;
  private Timer timer = Timer.NONE;
  private long setAt = NOT_PENDING;

  /**
   * {@code wakeUp} asks for the alarm to be evaluated again when its delay ends, even if no input
   * has changed.
   */
  AlarmLatch(Loop loop, FleetListener events, Runnable wakeUp, @Nullable AlarmChange lastChange) {
    this.loop = loop;
    this.events = events;
    this.wakeUp = wakeUp;
    this.lastChange = lastChange;
  }

  /** Any thread may ask. */
  Optional<AlarmChange> lastChange() {
    return Optional.ofNullable(lastChange);
  }

  boolean isDue() {
    return loop.nanoTime() >= setAt;
  }

  void stopWaiting() {
    setAt = NOT_PENDING;
    timer.cancel();
  }

  /**
   * Gives the alarm's reading. While an input is bad it is neither set nor cleared, and the reading
   * is bad too.
   *
   * @param conditions {@code when}, and any {@code until}
   */
  Optional<Reading> update(Rule.Alarm rule, Point point, List<Evaluation> conditions) {
    Instant now = loop.now();
    Reading when = conditions.get(0).result(point, now).orElse(null);
    if (when != null && holds(when)) {
      if (!isSet() && hasHeldFor(rule.delay())) {
        change(rule, now, true, conditions.subList(0, 1));
      }
      if (isSet()) {
        return Optional.of(when);
      }
    } else if (when != null) {
      stopWaiting();
    }
    if (when == null || !when.isGood()) {
      return Optional.ofNullable(when);
    }
    if (conditions.size() > 1) {
      Optional<Reading> until = conditions.get(1).result(point, now);
      if (until.isEmpty() || !until.get().isGood()) {
        return until;
      } else if (!holds(until.get())) {
        return Optional.of(Reading.good(point, now, Value.of(isSet())));
      }
    }
    if (isSet()) {
      change(rule, now, false, conditions);
    }
    return Optional.of(Reading.good(point, now, Value.of(false)));
  }

  private static boolean holds(Reading condition) {
    return condition.isGood() && condition.value().asBoolean();
  }

  private boolean isSet() {
    return lastChange().filter(AlarmChange::isSet).isPresent();
  }

  private boolean hasHeldFor(Duration delay) {
    if (setAt == NOT_PENDING) {
      setAt = loop.nanoTime() + delay.toNanos();
      timer = loop.schedule(delay.toNanos(), wakeUp);
    }
    return isDue();
  }

  private void change(Rule.Alarm rule, Instant now, boolean set, List<Evaluation> causes) {
    stopWaiting();
    Map<String, Value> values = new LinkedHashMap<>();
    causes.forEach(cause -> values.putAll(cause.values()));
    AlarmChange change = AlarmChange.of(rule, now, set, values);
    lastChange = change;
    events.alarmChanged(change);
  }
}
