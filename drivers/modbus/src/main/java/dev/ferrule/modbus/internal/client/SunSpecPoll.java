package dev.ferrule.modbus.internal.client;

import dev.ferrule.core.Access;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.schema.internal.sunspec.DeviceMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Reads SunSpec points together with their models' landmarks: registers with known values, such as
 * a model's id and length. If one has changed, the model has moved and the point's reading is not
 * believed.
 */
final class SunSpecPoll {
  final ModbusSession session;
  private final List<Point> points;
  private final DeviceMap map;
  private final Poll poll;

  /** Where each name's reading stands among those of the poll. */
  private final Map<String, Integer> positions = new HashMap<>();

  /**
   * What a poll gave.
   *
   * @param doubts by a point's position, why it is not known to lie where it was read
   */
  record Result(
      ModbusSession session, List<Reading> unchecked, Map<Integer, DeviceException> doubts) {
    /** Whether the device answered, but its models are not where they were found. */
    boolean modelsMayHaveMoved() {
      return doubts.values().stream().anyMatch(doubt -> doubt.quality() != Quality.UNREACHABLE);
    }

    Result withCause(DeviceException failure) {
      Map<Integer, DeviceException> blamed = new HashMap<>(doubts);
      blamed.replaceAll((position, doubt) -> failure);
      return new Result(session, unchecked, blamed);
    }

    void requireInPlace() {
      if (!doubts.isEmpty()) {
        throw doubts.values().iterator().next();
      }
    }

    List<Reading> readings() {
      List<Reading> readings = new ArrayList<>(unchecked);
      doubts.forEach(
          (position, doubt) -> {
            Reading read = unchecked.get(position);
            readings.set(
                position,
                Reading.without(read.point(), read.time(), doubt.quality(), doubt.getMessage()));
          });
      return List.copyOf(readings);
    }
  }

  SunSpecPoll(List<Point> points, DeviceMap map, ModbusSession session) {
    this.points = points;
    this.map = map;
    this.session = session;
    List<Point> asked = new ArrayList<>();
    for (Point point : points) {
      if (session.knows(point.name())) {
        addOnce(point, asked);
        for (int address : map.landmarks(point.name()).keySet()) {
          addOnce(register(address), asked);
        }
      }
    }
    this.poll = session.plan(asked);
  }

  private void addOnce(Point point, List<Point> asked) {
    if (positions.putIfAbsent(point.name(), asked.size()) == null) {
      asked.add(point);
    }
  }

  CompletableFuture<Result> run() {
    return poll.read().thenApply(this::review);
  }

  private Result review(List<Reading> all) {
    List<Reading> readings = new ArrayList<>();
    Map<Integer, DeviceException> doubts = new LinkedHashMap<>();
    for (Point point : points) {
      Integer position = positions.get(point.name());
      DeviceException doubt =
          position == null
              ? new DeviceException(Quality.INVALID, "The device's models have no such point now.")
              : doubt(point, all);
      if (doubt != null) {
        doubts.put(readings.size(), doubt);
      }
      readings.add(
          position == null
              ? Reading.without(point, session.loop().now(), Quality.INVALID, "")
              : all.get(position));
    }
    return new Result(session, readings, doubts);
  }

  private @Nullable DeviceException doubt(Point point, List<Reading> all) {
    for (Map.Entry<Integer, Integer> landmark : map.landmarks(point.name()).entrySet()) {
      Reading found = all.get(positions.getOrDefault(register(landmark.getKey()).name(), -1));
      if (!found.isGood()) {
        return new DeviceException(found.quality(), found.reason());
      } else if (found.value().asLong() != landmark.getValue()) {
        return new DeviceException(
            Quality.INVALID, "Its SunSpec model has moved or changed. Try again.");
      }
    }
    return null;
  }

  private static Point register(int address) {
    return new Point("hr:" + address, Type.UINT16, Access.READ);
  }
}
