package dev.ferrule.fleet.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.BinarySearch;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Points, and the latest reading of each. Thread-safe. */
final class LatestReadings {
  /**
   * What some readings brought.
   *
   * @param fresh the readings without repeats, as of a value that is read only once
   * @param trouble the last failure among them
   */
  record Update(List<Reading> fresh, boolean pointsChanged, @Nullable Trouble trouble) {}

  private final List<Point> points = new ArrayList<>();

  /**
   * The indexes of the points, sorted by name. A map for each device would be the largest use of
   * memory in a large fleet.
   */
  private final List<Integer> byName = new ArrayList<>();

  private final BitSet stale = new BitSet();
  private ReadingArray latest = new ReadingArray();
  private int read;
  private int failing;
  private int unreachable;

  synchronized List<Point> points() {
    return List.copyOf(points);
  }

  synchronized Optional<Point> point(String name) {
    return Optional.ofNullable(indexOf(name)).map(points::get);
  }

  /** A point that has not been read yet has none. */
  synchronized List<Reading> readings() {
    return IntStream.range(0, points.size())
        .mapToObj(this::readingAt)
        .filter(Objects::nonNull)
        .toList();
  }

  synchronized Optional<Reading> reading(String name) {
    return Optional.ofNullable(indexOf(name)).map(this::readingAt);
  }

  synchronized boolean isStale(String name) {
    Integer index = indexOf(name);
    return index != null && stale.get(index);
  }

  synchronized boolean hasPoints() {
    return !points.isEmpty();
  }

  synchronized boolean hasReadings() {
    return read > 0;
  }

  /** A value that the device says it does not have is no failure. */
  synchronized boolean hasFailures() {
    return failing > 0;
  }

  synchronized boolean areAllUnreachable() {
    return read > 0 && unreachable == read;
  }

  /** Returns whether the point is new. */
  synchronized boolean add(Point point) {
    if (indexOf(point.name()) != null) {
      return false;
    }
    byName.add(placeOf(point.name()), points.size());
    points.add(point);
    return true;
  }

  /**
   * Replaces the points, keeping the readings of those that stay. Returns whether anything changed.
   */
  synchronized boolean replacePoints(List<Point> wanted) {
    if (wanted.equals(points)) {
      return false;
    }
    List<Reading> before = readings();
    points.clear();
    byName.clear();
    stale.clear();
    latest = new ReadingArray();
    read = 0;
    failing = 0;
    unreachable = 0;
    wanted.forEach(this::add);
    update(
        before.stream()
            .filter(reading -> point(reading.point().name()).equals(Optional.of(reading.point())))
            .toList());
    return true;
  }

  /** Marks the readings as stale, until each is read again. */
  synchronized void markStale(List<Point> behind) {
    for (Point point : behind) {
      stale.set(requireNonNull(indexOf(point.name())));
    }
  }

  synchronized Update update(List<Reading> readings) {
    List<Reading> fresh = new ArrayList<>(readings.size());
    boolean pointsChanged = false;
    Reading failed = null;
    int index = -1;
    for (Reading reading : readings) {
      Point point = reading.point();
      // A poll mostly has its points in our order, which spares looking each up.
      index++;
      if (index >= points.size() || !points.get(index).name().equals(point.name())) {
        pointsChanged |= add(point);
        index = requireNonNull(indexOf(point.name()));
      }
      stale.clear(index);
      if (reading.time().equals(latest.time(index)) && reading.equals(readingAt(index))) {
        continue;
      }
      // A device that restarts may give a point another type. Only a good reading carries the new
      // type.
      if (reading.isGood() && !points.get(index).equals(point)) {
        points.set(index, point);
        pointsChanged = true;
      }
      count(latest.quality(index), -1);
      count(reading.quality(), 1);
      latest.set(index, reading);
      fresh.add(reading);
      failed = isFailure(reading.quality()) ? reading : failed;
    }
    return new Update(fresh, pointsChanged, failed == null ? null : troubleOf(failed));
  }

  private @Nullable Integer indexOf(String name) {
    int place = placeOf(name);
    Integer index = place < byName.size() ? byName.get(place) : null;
    return index != null && points.get(index).name().equals(name) ? index : null;
  }

  private int placeOf(String name) {
    return BinarySearch.first(byName, index -> points.get(index).name().compareTo(name) >= 0);
  }

  private @Nullable Reading readingAt(int index) {
    return latest.get(index, points.get(index));
  }

  private void count(@Nullable Quality quality, int step) {
    if (quality != null) {
      read += step;
      failing += isFailure(quality) ? step : 0;
      unreachable += quality == Quality.UNREACHABLE ? step : 0;
    }
  }

  private static boolean isFailure(Quality quality) {
    return quality != Quality.GOOD && quality != Quality.UNAVAILABLE;
  }

  private static Trouble troubleOf(Reading failed) {
    String where = failed.quality() == Quality.UNREACHABLE ? "" : failed.point().name() + ": ";
    return new Trouble(where + failed.reason(), failed.time());
  }
}
