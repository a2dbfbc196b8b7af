package dev.ferrule.core;

/** A value for a point, in the point's unit. Text is read as if typed, by the point's type. */
public record Write(Point point, Value value) {
  /** Takes whatever {@link Value#from} does. */
  public static Write of(Point point, Object value) {
    return new Write(point, Value.from(value));
  }
}
