package dev.ferrule.fleet.internal;

import dev.ferrule.core.Point;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A computed point or an alarm. It holds no place in the file, so moving it there is no change for
 * a reload.
 */
public sealed interface Rule {
  /** The device whose points the alarms are. */
  String ALARMS = "alarms";

  String device();

  String point();

  /** As an expression would name it. */
  default String path() {
    return device() + "/" + point();
  }

  /**
   * An entry of {@code computed}.
   *
   * @param deadband as for a {@link DeviceConfig.Group}
   */
  record Computed(
      String device,
      String point,
      String expression,
      String unit,
      String description,
      Point.Kind kind,
      @Nullable Double deadband)
      implements Rule {}

  /**
   * An entry of {@code alarms}.
   *
   * @param when a condition or, if {@code watchesDevices}, a glob of devices
   * @param delay how long the condition must hold before the alarm is set
   * @param until what clears it, once {@code when} no longer holds
   */
  record Alarm(
      String point,
      String when,
      boolean watchesDevices,
      Duration delay,
      Optional<String> until,
      String description)
      implements Rule {
    @Override
    public String device() {
      return ALARMS;
    }
  }
}
