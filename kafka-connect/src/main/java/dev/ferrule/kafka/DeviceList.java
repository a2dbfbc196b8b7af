package dev.ferrule.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.fleet.internal.DeviceConfig;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.apache.kafka.connect.errors.ConnectException;

/** The devices that a connector's settings describe. */
final class DeviceList {
  private final Problems problems = new Problems();
  private final List<DeviceConfig> configs;

  private DeviceList(SourceFile source, Settings scalars) {
    this.configs = DeviceConfig.readAll(devicesIn(YamlNode.parse(source, problems)), scalars);
  }

  /**
   * Reads the list and hands it to {@code use}, while its inline files exist.
   *
   * @throws InvalidSettingsException with the mistakes that reading and opening found
   */
  static <T> T with(ConnectorSettings settings, Function<DeviceList, T> use) {
    settings.check();
    try (InlineFiles files = InlineFiles.write(settings.files())) {
      try {
        return use.apply(read(settings, files.folder()));
      } catch (InvalidFileException e) {
        throw new InvalidSettingsException(new MistakeReport(settings, files.folder()).of(e));
      }
    }
  }

  /** Opens all devices, in their order, without contacting any. */
  Fleet openUnplugged() {
    return open(configs, new Unplugged());
  }

  /** Opens a task's devices. */
  Fleet open(Assignment assignment, Network network) {
    problems.throwIfErrors();
    if (!assignment.fingerprint().equals(fingerprint())) {
      throw new ConnectException(
          "This worker sees other devices than the connector did. Give all workers the same"
              + " 'devices.file', and restart the connector with its tasks.");
    }
    return open(assignment.devices().stream().map(configs::get).toList(), network);
  }

  /** Changes with the devices' names, order or URIs, but not with a password. */
  String fingerprint() {
    String identity =
        configs.stream().map(device -> device.name() + "\t" + device.uri()).collect(joining("\n"));
    return UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString();
  }

  private Fleet open(List<DeviceConfig> chosen, Network network) {
    Fleet fleet = new Fleet(chosen, network, problems);
    if (problems.hasErrors()) {
      fleet.close();
      problems.throwIfErrors();
    }
    return fleet;
  }

  private static DeviceList read(ConnectorSettings settings, Path inlineFolder) {
    Secrets secrets = settings.secrets();
    if (settings.devicesFile().isEmpty()) {
      SourceFile inline =
          SourceFile.of(ConnectorSettings.DEVICES, settings.devices().orElseThrow());
      return new DeviceList(inline, new Settings(inlineFolder, secrets::get));
    }
    try {
      Path file = Path.of(settings.devicesFile().orElseThrow());
      return new DeviceList(
          SourceFile.read(file), new Settings(file.resolveSibling(""), secrets::get));
    } catch (InvalidPathException e) {
      throw new InvalidFileException("This is no path: " + e.getReason() + ".", e);
    }
  }

  /** The list itself will do, and so will a gateway file, whose other sections are ignored. */
  private static YamlNode devicesIn(YamlNode top) {
    YamlNode devices = top;
    for (YamlNode.Entry entry : top.isMapping() ? top.entries() : List.<YamlNode.Entry>of()) {
      switch (entry.key().text()) {
        case "devices" -> devices = entry.value();
        case "version" -> entry.value().integer(1, 1);
        default -> {}
      }
    }
    return devices;
  }
}
