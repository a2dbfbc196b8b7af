package dev.ferrule.kafka;

import dev.ferrule.kafka.InvalidSettingsException.Mistake;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigDef.Range;
import org.apache.kafka.common.config.ConfigException;

/** The connector's settings, after Connect's config providers have filled in theirs. */
final class ConnectorSettings {
  static final String DEVICES = "devices";
  static final String DEVICES_FILE = "devices.file";
  static final String TOPIC = "topic";
  static final String BUFFER = "buffer.readings";
  static final String FILE_PREFIX = "file.";
  static final String SECRET_PREFIX = "secret.";

  private static final Pattern TOPIC_NAME = Pattern.compile("(?!\\.\\.?$)[\\w.-]{1,249}");
  private static final Pattern FILE_NAME = Pattern.compile("[\\w-][\\w .-]{0,99}");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{[^}:]+:[^}]*}");

  private final Map<String, String> properties;

  ConnectorSettings(Map<String, String> properties) {
    this.properties = properties;
  }

  static ConfigDef definition() {
    return new ConfigDef()
        .define(
            DEVICES,
            ConfigDef.Type.PASSWORD, // A URI may hold a password.
            null,
            Importance.HIGH,
            "The 'devices' section of a gateway file, as YAML or JSON. A schema or tag list that it"
                + " names as NAME is the setting file.NAME; ${NAME} is the setting secret.NAME.")
        .define(
            DEVICES_FILE,
            ConfigDef.Type.STRING,
            null,
            Importance.HIGH,
            "In place of 'devices': the path of a gateway file that every worker has.")
        .define(
            TOPIC,
            ConfigDef.Type.STRING,
            "ferrule",
            ConfigDef.LambdaValidator.with(ConnectorSettings::checkTopic, () -> "a topic's name"),
            Importance.HIGH,
            "The topic for all readings.")
        .define(
            BUFFER,
            ConfigDef.Type.INT,
            100_000,
            Range.between(1, 10_000_000),
            Importance.LOW,
            "How many readings may wait for Kafka in each task before polls are skipped.");
  }

  String topic() {
    return String.valueOf(definition().parse(properties).get(TOPIC));
  }

  int bufferReadings() {
    return Integer.parseInt(String.valueOf(definition().parse(properties).get(BUFFER)));
  }

  Optional<String> devices() {
    return given(DEVICES);
  }

  Optional<String> devicesFile() {
    return given(DEVICES_FILE).map(String::strip);
  }

  /** The key that the devices come from. */
  String devicesKey() {
    return devicesFile().isPresent() ? DEVICES_FILE : DEVICES;
  }

  /** The text of each inline file, by its name. */
  Map<String, String> files() {
    return startingWith(FILE_PREFIX);
  }

  Secrets secrets() {
    return new Secrets(startingWith(SECRET_PREFIX));
  }

  /** Throws unless the settings are fit for reading the devices from them. */
  void check() {
    List<Mistake> mistakes = new ArrayList<>();
    if (devices().isPresent() == devicesFile().isPresent()) {
      mistakes.add(new Mistake(devicesKey(), "Give one of 'devices' and 'devices.file'."));
    }
    for (String name : files().keySet()) {
      if (devicesFile().isPresent()) {
        mistakes.add(
            new Mistake(
                FILE_PREFIX + name,
                "Inline files go with inline 'devices'. Put this one beside 'devices.file'."));
      } else if (!FILE_NAME.matcher(name).matches()) {
        mistakes.add(
            new Mistake(
                FILE_PREFIX + name,
                "Name the file with up to 100 ASCII letters, digits, spaces, '.', '-' and '_'."));
      }
    }
    startingWith(SECRET_PREFIX)
        .forEach(
            (name, value) -> {
              if (PLACEHOLDER.matcher(value).matches()) {
                mistakes.add(
                    new Mistake(
                        SECRET_PREFIX + name,
                        "No config provider filled this in. Check its key, and the worker's"
                            + " 'config.providers'."));
              }
            });
    if (!mistakes.isEmpty()) {
      throw new InvalidSettingsException(mistakes);
    }
  }

  private Optional<String> given(String key) {
    return Optional.ofNullable(properties.get(key)).filter(value -> !value.isBlank());
  }

  private Map<String, String> startingWith(String prefix) {
    Map<String, String> found = new TreeMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(prefix) && value != null) {
            found.put(key.substring(prefix.length()), value);
          }
        });
    return found;
  }

  private static void checkTopic(String key, Object topic) {
    if (!(topic instanceof String name && TOPIC_NAME.matcher(name).matches())) {
      throw new ConfigException(key, topic, "Use 1 to 249 letters, digits, '.', '-' and '_'.");
    }
  }
}
