package dev.ferrule.fleet.internal;

import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A device's points with the latest reading of each, and its health as they show it. Thread-safe.
 */
public final class Latest {
  /** How a device is doing. */
  public enum State {
    /** Nothing has been heard yet. */
    STARTING,
    OK,
    /** It answers, but some point fails or cannot be found. */
    DEGRADED,
    UNREACHABLE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The last thing that went wrong, and when it last did. */
  public record Trouble(String message, Instant time) {}

  private static final class Slot {
    final Point point;
    @Nullable Reading reading;

    Slot(Point point) {
      this.point = point;
    }
  }

  private final Map<String, Slot> slots = new LinkedHashMap<>();
  private final Map<Quality, Integer> counts = new EnumMap<>(Quality.class);
  private @Nullable Trouble lastTrouble;
  private boolean lookUpFailing;
  private State announced = State.STARTING;

  public synchronized List<Point> points() {
    return slots.values().stream().map(slot -> slot.point).toList();
  }

  public synchronized Optional<Point> point(String name) {
    return Optional.ofNullable(slots.get(name)).map(slot -> slot.point);
  }

  /** A point that has not been read yet has none. */
  public synchronized List<Reading> readings() {
    return slots.values().stream().flatMap(slot -> Stream.ofNullable(slot.reading)).toList();
  }

  public synchronized Optional<Trouble> lastTrouble() {
    return Optional.ofNullable(lastTrouble);
  }

  public synchronized State state() {
    int read = counts.values().stream().mapToInt(Integer::intValue).sum();
    if (read == 0 && !lookUpFailing) {
      return State.STARTING;
    } else if (count(Quality.UNREACHABLE) == read) {
      return State.UNREACHABLE;
    }
    return lookUpFailing || count(Quality.GOOD) + count(Quality.UNAVAILABLE) < read
        ? State.DEGRADED
        : State.OK;
  }

  /** Returns whether the point is new. */
  synchronized boolean add(Point point) {
    return slots.putIfAbsent(point.name(), new Slot(point)) == null;
  }

  /** Keeps the readings, and returns them without repeats, as of a value that is read only once. */
  synchronized List<Reading> update(List<Reading> readings) {
    List<Reading> fresh = new ArrayList<>(readings.size());
    for (Reading reading : readings) {
      Slot slot = slots.computeIfAbsent(reading.point().name(), name -> new Slot(reading.point()));
      Reading before = slot.reading;
      if (before != null && before.time().equals(reading.time()) && before.equals(reading)) {
        continue;
      } else if (before == null || before.quality() != reading.quality()) {
        counts.merge(reading.quality(), 1, Integer::sum);
        if (before != null) {
          counts.merge(before.quality(), -1, Integer::sum);
        }
      }
      slot.reading = reading;
      fresh.add(reading);
      if (!reading.isGood() && reading.quality() != Quality.UNAVAILABLE) {
        String where =
            reading.quality() == Quality.UNREACHABLE ? "" : reading.point().name() + ": ";
        lastTrouble = new Trouble(where + reading.reason(), reading.time());
      }
    }
    return fresh;
  }

  /** Notes how the search for points ended; {@code trouble} is empty if all were found. */
  synchronized Optional<String> lookUpEnded(String trouble) {
    lookUpFailing = !trouble.isEmpty();
    if (lookUpFailing) {
      lastTrouble = new Trouble(trouble, Instant.now().truncatedTo(ChronoUnit.MILLIS));
    }
    return takeNews();
  }

  /** A line for the log, if the state has changed in a way worth telling. */
  synchronized Optional<String> takeNews() {
    State before = announced;
    announced = state();
    if (announced == before
        || announced == State.STARTING
        || (before == State.STARTING && announced == State.OK)) {
      return Optional.empty();
    }
    return Optional.of(
        announced == State.OK || lastTrouble == null
            ? "well again."
            : announced + ". " + lastTrouble.message);
  }

  private int count(Quality quality) {
    return counts.getOrDefault(quality, 0);
  }
}
