package dev.ferrule.mqtt.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.FleetDevice;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The messages by which Home Assistant learns of a point, and of its state. */
record DiscoveryMessages(HomeAssistantConfig config, Topics topics, boolean commands) {
  /** Home Assistant refuses a longer state. */
  private static final int MAX_STATE_LENGTH = 255;

  /** Home Assistant would limit a number without stated limits to 0..100. */
  private static final long NO_LIMIT = 1_000_000_000_000L;

  private static final String VALUE = "{{ value_json.value }}";
  private static final String ON_OR_OFF =
      "{{ 'None' if value_json.value is none else 'ON' if value_json.value else 'OFF' }}";

  /** The configs of its sensor and, if it can be written, of its control; by their topics. */
  Map<String, String> configs(FleetDevice device, Point point) {
    String id = id(device.name(), point.name());
    Map<String, String> given = config.settingsFor(device.name(), point.name());
    Map<String, Object> sensor = common(device.name(), point, id);
    if (point.type() instanceof Type.Int || point.type() instanceof Type.Real) {
      sensor.putAll(
          SensorClasses.describe(
              device.name(), point, given.getOrDefault("unit_of_measurement", point.unit())));
    }
    sensor.putAll(given);
    sensor.values().removeIf(""::equals);

    Map<String, String> configs = new LinkedHashMap<>();
    configs.put(
        configTopic(point.type() instanceof Type.Bool ? "binary_sensor" : "sensor", id),
        toJson(sensor));
    Map<String, Object> control = common(device.name(), point, id + "_control");
    if (commands && device.isWritable(point)) {
      control.put("name", sensor.getOrDefault("name", point.name()));
      control.put("command_topic", topics.reading(device.name(), point.name()) + Topics.SET_SUFFIX);
      describeControl(point, sensor.get("unit_of_measurement"), control)
          .ifPresent(component -> configs.put(configTopic(component, id), toJson(control)));
    }
    return configs;
  }

  /**
   * States have topics of their own, since a backlog fills the topics of readings with old values.
   */
  String stateTopic(String device, String point) {
    return config.prefix() + "/sensor/" + id(device, point) + "/state";
  }

  /** A reading whose value Home Assistant can hold, or else one without. */
  static String state(Reading reading) {
    if (!reading.isGood()) {
      return Json.toJson(reading);
    }
    Value value = reading.value();
    if (value instanceof Value.Array || value instanceof Value.Struct) {
      value = Value.of(Json.toJson(value));
    }
    if (value instanceof Value.Real real && !Double.isFinite(real.value())) {
      return invalid(reading, "It is not a finite number.");
    } else if (value.toString().length() > MAX_STATE_LENGTH) {
      return invalid(reading, "Home Assistant takes at most " + MAX_STATE_LENGTH + " characters.");
    }
    return Json.toJson(Reading.good(reading.point(), reading.time(), value));
  }

  private static String invalid(Reading reading, String reason) {
    return Json.toJson(Reading.without(reading.point(), reading.time(), Quality.INVALID, reason));
  }

  /** Adds what the control needs, and gives its kind; nothing if there is none for such a point. */
  private static Optional<String> describeControl(
      Point point, @Nullable Object unit, Map<String, Object> control) {
    if (point.type() instanceof Type.Bool) {
      control.putAll(
          Map.of(
              "payload_on", "true", "payload_off", "false", "state_on", "ON", "state_off", "OFF"));
      return Optional.of("switch");
    } else if (point.type() instanceof Type.Text) {
      if (point.choices().isEmpty()) {
        return Optional.of("text");
      }
      control.put("options", point.choices());
      return Optional.of("select");
    } else if (!(point.type() instanceof Type.Int || point.type() instanceof Type.Real)) {
      return Optional.empty();
    }
    double low = -NO_LIMIT;
    double high = NO_LIMIT;
    if (point.type() instanceof Type.Int whole) {
      low = whole.signed() ? -Math.pow(2, whole.bits() - 1) : 0;
      high = low + Math.pow(2, whole.bits()) - 1;
    }
    control.put("min", point.limits().min().map(BigDecimal::doubleValue).orElse(low));
    control.put("max", point.limits().max().map(BigDecimal::doubleValue).orElse(high));
    control.put("step", point.type() instanceof Type.Int ? 1 : 0.001);
    // A slider would write each value that it is dragged over.
    control.put("mode", "box");
    if (unit != null) {
      control.put("unit_of_measurement", unit);
    }
    return Optional.of("number");
  }

  private Map<String, Object> common(String device, Point point, String id) {
    String state = stateTopic(device, point.name());
    Map<String, Object> keys = new TreeMap<>();
    keys.put("name", point.name());
    keys.put("unique_id", id);
    keys.put(
        "device", new TreeMap<>(Map.of("name", device, "identifiers", List.of(id(device, "")))));
    keys.put("state_topic", state);
    keys.put("value_template", point.type() instanceof Type.Bool ? ON_OR_OFF : VALUE);
    keys.put("availability_mode", "all");
    keys.put(
        "availability",
        List.of(
            Map.of("topic", topics.status()),
            new TreeMap<>(
                Map.of(
                    "topic",
                    state,
                    "value_template",
                    "{{ 'online' if value_json.quality == 'good' else 'offline' }}"))));
    return keys;
  }

  private String configTopic(String component, String id) {
    return config.prefix() + "/" + component + "/" + id + "/config";
  }

  /**
   * Home Assistant allows only a few kinds of character in an id, yet different names must give
   * different ids.
   */
  private String id(String device, String point) {
    return "ferrule_"
        + UUID.nameUUIDFromBytes(String.join("\n", topics.prefix(), device, point).getBytes(UTF_8));
  }

  private static String toJson(Map<String, Object> keys) {
    return Json.toJson(Value.from(keys));
  }
}
