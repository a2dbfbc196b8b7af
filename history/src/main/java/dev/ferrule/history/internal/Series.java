package dev.ferrule.history.internal;

import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import dev.ferrule.core.Type;
import java.util.List;

/**
 * The readings of one point for as long as its type, unit and kind stayed the same.
 *
 * @param id counts from 1
 */
record Series(int id, String device, Point point) {
  /** What is kept of a point. */
  static Point essence(String name, Type type, String unit, Point.Kind kind) {
    return new Point(name, type, unit, Access.READ, "", Limits.NONE, List.of(), kind);
  }

  boolean isOf(String otherDevice, Point other) {
    return device.equals(otherDevice) && point.name().equals(other.name()) && describes(other);
  }

  boolean describes(Point other) {
    return point.unit().equals(other.unit())
        && point.kind() == other.kind()
        && point.type().equals(other.type());
  }

  boolean isCounter() {
    return point.kind() == Point.Kind.COUNTER;
  }

  /** Format 1 kept neither type nor kind, so any of its series may turn out to be a counter. */
  boolean mayBeCounter() {
    return isCounter() || point.type().equals(Type.ANY);
  }
}
