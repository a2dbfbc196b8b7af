package dev.ferrule.kafka;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigValue;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.source.ExactlyOnceSupport;
import org.apache.kafka.connect.source.SourceConnector;

/** Streams the readings of a list of devices into a topic. It never writes to a device. */
public final class FerruleSourceConnector extends SourceConnector {
  static final String VERSION =
      Objects.requireNonNullElse(
          FerruleSourceConnector.class.getPackage().getImplementationVersion(), "unpackaged");

  /** What can be learned of the devices without contacting them. */
  private record CheckedDevices(List<DeviceGroup> lines, String fingerprint) {
    static CheckedDevices of(ConnectorSettings settings) {
      return DeviceList.with(
          settings,
          devices ->
              new CheckedDevices(DeviceGroup.perLine(devices.checkAll()), devices.fingerprint()));
    }
  }

  private Map<String, String> properties = Map.of();
  private CheckedDevices checked = new CheckedDevices(List.of(), "");

  /** For Connect, which makes the connector itself. */
  public FerruleSourceConnector() {}

  @Override
  public String version() {
    return VERSION;
  }

  @Override
  public ConfigDef config() {
    return ConnectorSettings.definition();
  }

  /** Checks the devices and the files that they name, without contacting any. */
  @Override
  public Config validate(Map<String, String> properties) {
    Map<String, ConfigValue> results = new LinkedHashMap<>(config().validateAll(properties));
    try {
      CheckedDevices.of(new ConnectorSettings(properties));
    } catch (InvalidSettingsException e) {
      e.mistakes()
          .forEach(
              mistake ->
                  results
                      .computeIfAbsent(mistake.key(), ConfigValue::new)
                      .addErrorMessage(mistake.message()));
    }
    return new Config(new ArrayList<>(results.values()));
  }

  @Override
  public void start(Map<String, String> properties) {
    this.checked = CheckedDevices.of(new ConnectorSettings(properties));
    this.properties = properties;
  }

  @Override
  public Class<? extends Task> taskClass() {
    return FerruleSourceTask.class;
  }

  /**
   * Each task gets all the settings, under the same keys. Otherwise Connect would store a secret
   * itself, in place of its config provider's placeholder.
   */
  @Override
  public List<Map<String, String>> taskConfigs(int maxTasks) {
    return DeviceGroup.spread(checked.lines, maxTasks).stream()
        .map(group -> new Assignment(group.devices(), checked.fingerprint).addTo(properties))
        .toList();
  }

  /** Not supported, since a device cannot be asked again for the readings that a crash has lost. */
  @Override
  public ExactlyOnceSupport exactlyOnceSupport(Map<String, String> properties) {
    return ExactlyOnceSupport.UNSUPPORTED;
  }

  @Override
  public void stop() {}
}
