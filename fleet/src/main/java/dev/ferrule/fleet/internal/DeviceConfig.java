package dev.ferrule.fleet.internal;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a configuration's {@code devices}.
 *
 * @param writable the names and globs of the points that others may write
 */
public record DeviceConfig(
    String name, DeviceUri uri, Location uriLocation, List<Group> groups, List<Selector> writable) {
  public static final int MAX_DEVICES = 25_000;

  private static final Pattern NAME = Pattern.compile("(?!\\.\\.?$)[^/\\\\\\p{Cc}]{1,100}");

  /** A name, address, expression or glob, and where it was given. */
  public record Selector(String text, Location location) {}

  /**
   * Points that are polled together.
   *
   * @param deadband null to report every reading; else only changes, by more than this
   */
  public record Group(List<Selector> points, Duration every, @Nullable Double deadband) {}

  /** Reads the list, noting every mistake. Entries that are beyond use are left out. */
  public static List<DeviceConfig> readAll(YamlNode devices, Settings settings) {
    List<YamlNode> entries = devices.list();
    if (entries.isEmpty() || entries.size() > MAX_DEVICES) {
      devices.error("List from 1 to " + MAX_DEVICES + " devices here, each with a name and a uri.");
      return List.of();
    }
    Map<String, Location> names = new HashMap<>();
    return entries.stream().flatMap(entry -> read(entry, settings, names).stream()).toList();
  }

  private static Optional<DeviceConfig> read(
      YamlNode entry, Settings settings, Map<String, Location> names) {
    YamlMapping device =
        entry.mapping(
            "name", "uri", "every", "points", "changes", "deadband", "groups", "writable");
    YamlNode nameNode = device.required("name");
    String name = settings.text(nameNode);
    Location first = names.putIfAbsent(name, nameNode.location());
    if (!NAME.matcher(name).matches()) {
      nameNode.error("A device's name has 1 to 100 characters and no slash.");
    } else if (first != null) {
      nameNode.error(
          "A device is named "
              + Texts.quote(name)
              + " already, on line "
              + first.line()
              + ". Rename one.");
    }
    Group own =
        group(
            device,
            new Group(List.of(new Selector("**", entry.location())), Duration.ofSeconds(1), null),
            settings);
    List<Group> groups = new ArrayList<>();
    for (YamlNode node : device.optional("groups").map(YamlNode::list).orElse(List.of())) {
      YamlMapping group = node.mapping("points", "every", "changes", "deadband");
      group.required("points");
      groups.add(group(group, own, settings));
    }
    if (groups.isEmpty() || device.optional("points").isPresent()) {
      groups.add(own);
    }
    List<Selector> writable =
        device.optional("writable").map(node -> selectors(node, settings)).orElse(List.of());
    YamlNode uri = device.required("uri");
    return settings
        .uri(uri)
        .map(parsed -> new DeviceConfig(name, parsed, uri.location(), groups, writable));
  }

  private static Group group(YamlMapping keys, Group defaults, Settings settings) {
    Optional<Double> deadband =
        keys.optional("deadband").flatMap(node -> settings.as(node, DeviceConfig::deadband));
    Double inherited = defaults.deadband;
    boolean changes =
        keys.optional("changes")
            .map(YamlNode::bool)
            .orElse(deadband.isPresent() || inherited != null);
    if (!changes && deadband.isPresent()) {
      keys.required("changes").error("A deadband reports changes only. Remove one of the two.");
    }
    keys.optional("points")
        .filter(node -> node.isList() && node.list().isEmpty())
        .ifPresent(node -> node.error("Name a point here."));
    return new Group(
        keys.optional("points").map(node -> selectors(node, settings)).orElse(defaults.points),
        keys.optional("every").map(settings::interval).orElse(defaults.every),
        changes ? deadband.orElse(Objects.requireNonNullElse(inherited, 0.0)) : null);
  }

  private static double deadband(String text) {
    double deadband = Value.parse(Type.FLOAT64, text).asDouble();
    if (!Double.isFinite(deadband) || deadband < 0) {
      throw new UsageException("A deadband is a number from 0 up, in the point's unit.");
    }
    return deadband;
  }

  private static List<Selector> selectors(YamlNode node, Settings settings) {
    return (node.isScalar() ? List.of(node) : node.list())
        .stream().map(item -> new Selector(settings.text(item), item.location())).toList();
  }
}
