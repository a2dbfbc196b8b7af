package dev.ferrule.core;

import static java.util.Objects.requireNonNull;

import dev.ferrule.text.internal.Texts;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a device said about one point at one time: a value, or the reason that there is none. */
public final class Reading {
  private final Point point;
  private final Instant time;
  private final Quality quality;
  private final @Nullable Value value;
  private final String reason;

  private Reading(
      Point point, Instant time, Quality quality, @Nullable Value value, String reason) {
    this.point = point;
    this.time = time;
    this.quality = quality;
    this.value = value;
    this.reason = reason;
  }

  public static Reading good(Point point, Instant time, Value value) {
    return new Reading(point, time, Quality.GOOD, requireNonNull(value), "");
  }

  /** A reading of any quality but {@link Quality#GOOD}. */
  public static Reading without(Point point, Instant time, Quality quality, String reason) {
    if (quality == Quality.GOOD) {
      throw new IllegalArgumentException("A good reading needs a value");
    }
    return new Reading(point, time, quality, null, reason);
  }

  public Point point() {
    return point;
  }

  /** The device's own time for the value where it gives one, else when its answer arrived. */
  public Instant time() {
    return time;
  }

  public Quality quality() {
    return quality;
  }

  public boolean isGood() {
    return value != null;
  }

  /**
   * Returns the value.
   *
   * @throws DeviceException with the reason, if there is none
   */
  public Value value() {
    if (value == null) {
      throw new DeviceException(
          quality, Texts.quote(point.name()) + " is " + quality + ": " + reason);
    }
    return value;
  }

  /** Why there is no value; empty for a good reading. */
  public String reason() {
    return reason;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Reading that
        && point.equals(that.point)
        && time.equals(that.time)
        && quality == that.quality
        && Objects.equals(value, that.value)
        && reason.equals(that.reason);
  }

  @Override
  public int hashCode() {
    return Objects.hash(point, time, quality, value, reason);
  }

  @Override
  public String toString() {
    return value == null
        ? point.name() + " is " + quality + ": " + reason
        : point.name() + " = " + value + (point.unit().isEmpty() ? "" : " " + point.unit());
  }
}
