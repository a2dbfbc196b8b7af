package dev.ferrule.tables.internal;

import dev.ferrule.core.Point;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Conformance;
import org.jspecify.annotations.Nullable;

/** A named address of a tag list. "Raw" values are those that the device stores. */
public final class Tag<A> {
  /** What to send for a write, and what the point will read once the device has stored it. */
  public record Write(Value raw, Value readBack) {}

  private final Point point;
  private final A address;
  private final Type rawType;
  private final @Nullable Scale scale;

  Tag(Point point, A address, Type rawType, @Nullable Scale scale) {
    this.point = point;
    this.address = address;
    this.rawType = rawType;
    this.scale = scale;
  }

  /** A tag with no scale, so that a driver can treat a bare address like any name. */
  public static <A> Tag<A> of(Point point, A address) {
    return new Tag<>(point, address, point.type(), null);
  }

  public Point point() {
    return point;
  }

  public A address() {
    return address;
  }

  /** The point's value for a raw one. */
  public Value fromRaw(Value raw) {
    return scale == null ? raw : scale.apply(raw);
  }

  /**
   * The raw value nearest to one in the point's unit. Checking access is left to the caller.
   *
   * @throws UsageException if the value is of the wrong type or length, or out of range
   */
  public Write toRaw(Value value) {
    Value conformed = Conformance.conform(value, point.type());
    Value raw = scale == null ? conformed : scale.invert(conformed, rawType);
    return new Write(raw, fromRaw(raw));
  }
}
