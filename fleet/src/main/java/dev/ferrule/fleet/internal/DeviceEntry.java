package dev.ferrule.fleet.internal;

import dev.ferrule.text.Location;
import java.util.List;
import java.util.Map;

/**
 * A device in a file, with the places to report its mistakes at.
 *
 * @param points where each name or glob of a point to poll is written
 * @param writable the same for {@code writable}
 * @param keepAlives where each of the config's is written
 */
public record DeviceEntry(
    DeviceConfig config,
    Location uri,
    Map<String, Location> points,
    Map<String, Location> writable,
    List<Location> keepAlives) {

  /**
   * The same device without its keep-alives, for a program that never writes, such as the Kafka
   * connector.
   */
  public DeviceEntry withoutKeepAlives() {
    return new DeviceEntry(
        new DeviceConfig(
            config.name(), config.uri(), config.groups(), config.writable(), List.of()),
        uri,
        points,
        writable,
        List.of());
  }
}
