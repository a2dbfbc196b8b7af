package dev.ferrule.kafka;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.errors.ConnectException;

/**
 * Which devices are a task's, as Connect stores it among the task's settings.
 *
 * @param devices positions in the device list, from 0
 * @param fingerprint of the list that the positions refer to
 */
record Assignment(List<Integer> devices, String fingerprint) {
  private static final String FORMAT_KEY = "assignment.format";
  private static final String DEVICES_KEY = "assignment.devices";
  private static final String FINGERPRINT_KEY = "assignment.fingerprint";
  private static final String FORMAT = "1";

  static Assignment in(Map<String, String> properties) {
    if (!FORMAT.equals(properties.get(FORMAT_KEY))) {
      throw new ConnectException(
          "This task was set up by another version of Ferrule. Give all workers the same version,"
              + " and restart the connector with its tasks.");
    }
    return new Assignment(
        Arrays.stream(properties.getOrDefault(DEVICES_KEY, "").split(","))
            .map(Integer::valueOf)
            .toList(),
        properties.getOrDefault(FINGERPRINT_KEY, ""));
  }

  Map<String, String> addTo(Map<String, String> properties) {
    Map<String, String> all = new HashMap<>(properties);
    all.put(FORMAT_KEY, FORMAT);
    all.put(DEVICES_KEY, devices.stream().map(String::valueOf).collect(joining(",")));
    all.put(FINGERPRINT_KEY, fingerprint);
    return all;
  }
}
