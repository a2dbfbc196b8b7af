package dev.ferrule.tables.internal;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.core.internal.value.WriteLimits;
import org.jspecify.annotations.Nullable;

/** A named address of a tag list. "Raw" values are those that the device stores. */
public final class Tag<A> {
  /** What to send for a write, and what the point will read once the device has stored it. */
  public record Write(Value raw, Value readBack) {}

  private final Point point;
  private final A address;
  private final Type rawType;
  private final @Nullable Scale scale;

  /** The raw range that the tag list gives. */
  private final Limits rawRange;

  Tag(Point point, A address, Type rawType, @Nullable Scale scale, Limits rawRange) {
    this.point = point;
    this.address = address;
    this.rawType = rawType;
    this.scale = scale;
    this.rawRange = rawRange;
  }

  /** A tag with no scale, so that a driver can treat a bare address like any name. */
  public static <A> Tag<A> of(Point point, A address) {
    return new Tag<>(point, address, point.type(), null, Limits.NONE);
  }

  public Point point() {
    return point;
  }

  public A address() {
    return address;
  }

  /**
   * The point's value for a raw one.
   *
   * @throws DeviceException if it is what an analog input gives when it has no measurement
   */
  public Value fromRaw(Value raw) {
    if (isOverflow(raw)) {
      throw new DeviceException(
          Quality.INVALID,
          "The input gave "
              + raw
              + ", which means that it is beyond its range. Check the sensor and its wiring.");
    }
    return scaled(raw);
  }

  private boolean isOverflow(Value raw) {
    if (raw instanceof Value.Array list) {
      return !rawRange.equals(Limits.NONE) && list.elements().stream().anyMatch(this::isOverflow);
    }
    return raw instanceof Value.Int number
        && (number.bits() == Short.MAX_VALUE || number.bits() == Short.MIN_VALUE)
        && !rawRange.allow(raw);
  }

  private Value scaled(Value raw) {
    return scale == null ? raw : scale.apply(raw);
  }

  /** Like {@link #toRaw}, but whatever the point's limits. */
  Value unscaled(Value value) {
    Value conformed = TypeCheck.conform(value, point.type());
    return scale == null ? conformed : scale.invert(conformed, rawType);
  }

  /**
   * The raw value nearest to one in the point's unit. Checking access is left to the caller.
   *
   * @throws UsageException if the value is of the wrong type or length, or out of range
   */
  public Write toRaw(Value value) {
    Value conformed = TypeCheck.conform(value, point.type());
    WriteLimits.check(point.limits(), "tag list", conformed);
    Value raw = unscaled(conformed);
    Value readBack = scaled(raw);
    WriteLimits.checkStep(point.limits(), "tag list", conformed, readBack);
    return new Write(raw, readBack);
  }
}
