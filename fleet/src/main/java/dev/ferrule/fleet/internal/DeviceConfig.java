package dev.ferrule.fleet.internal;

import dev.ferrule.core.internal.device.Glob;
import dev.ferrule.core.internal.spi.DeviceUri;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One device's settings. They hold no place in the file, so moving them there is no change for a
 * reload.
 *
 * @param writable the names and globs of the points that others may write
 */
public record DeviceConfig(
    String name,
    DeviceUri uri,
    List<Group> groups,
    List<String> writable,
    List<KeepAlive> keepAlives) {

  /**
   * Points that are polled together.
   *
   * @param points names, addresses, expressions and globs
   * @param deadband null to report every reading; else only changes, by more than this
   */
  public record Group(List<String> points, Duration every, @Nullable Double deadband) {}

  /** A write that is made over and over for a watchdog. The values, as typed, take turns. */
  public record KeepAlive(String point, List<String> values, Duration every) {}

  /** Whether {@code writable} has this name or a glob for it, be there such a point or not. */
  boolean matchesWritable(String point) {
    return writable.stream()
        .anyMatch(
            listed ->
                listed.equals(point) || (listed.contains("*") && Glob.matches(listed, point)));
  }
}
