package dev.ferrule.core;

import static java.util.Objects.requireNonNull;

/**
 * A named value of a device.
 *
 * @param name what a user types to mean it: a path, an address or an expression
 * @param unit empty if there is none
 * @param description empty if there is none
 */
public record Point(String name, Type type, String unit, Access access, String description) {
  public Point {
    requireNonNull(name);
    requireNonNull(type);
    requireNonNull(unit);
    requireNonNull(access);
    requireNonNull(description);
  }

  /** A point with no unit and no description. */
  public Point(String name, Type type, Access access) {
    this(name, type, "", access, "");
  }
}
