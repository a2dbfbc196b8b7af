package dev.ferrule.fleet.internal;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.fleet.internal.DeviceConfig.Group;
import dev.ferrule.fleet.internal.DeviceConfig.KeepAlive;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries of {@code devices}, noting every mistake. An entry that cannot be used is left
 * out.
 */
final class DeviceReader {
  /** The points of a device that names none. */
  static final String ALL_POINTS = "**";

  private static final Pattern NAME = Pattern.compile("(?!\\.\\.?$)[^/\\\\\\p{Cc}]{1,100}");

  private final Map<String, Location> names = new HashMap<>();

  /** One device, or with {@code each} several. */
  List<DeviceEntry> read(YamlNode entry, Settings settings) {
    YamlMapping keys =
        entry.mapping(
            "name",
            EachExpander.KEY,
            "uri",
            "every",
            "points",
            "changes",
            "deadband",
            "groups",
            "writable",
            "keepAlive");
    List<DeviceEntry> devices = new ArrayList<>();
    Set<List<Object>> sources = new HashSet<>();
    for (Settings copy : EachExpander.copies(keys, settings)) {
      // Stop at the first faulty copy of an 'each' entry: the others would report the same mistake.
      DeviceEntry device = device(keys, copy).orElse(null);
      if (device == null) {
        break;
      } else if (!sources.add(List.of(device.config().uri(), device.config().groups()))) {
        keys.required("uri")
            .error(
                "Two copies would read the same device under different names. Use a name from 'each' here, as in unit={unit}.");
        break;
      }
      devices.add(device);
    }
    return devices;
  }

  /** Reads a device's name; empty if it is no valid one. */
  static String name(YamlNode node, Settings settings) {
    String name = settings.text(node);
    if (!NAME.matcher(name).matches()) {
      node.error("A device's name has 1 to 100 characters and no slash.");
      return "";
    }
    return name;
  }

  /** Reads {@code changes} and {@code deadband} as {@link Group#deadband}. */
  static @Nullable Double deadband(
      YamlMapping keys, @Nullable Double inherited, Settings settings) {
    Optional<Double> deadband =
        keys.optional("deadband").flatMap(node -> settings.as(node, DeviceReader::parseDeadband));
    boolean changes =
        keys.optional("changes")
            .map(settings::bool)
            .orElse(deadband.isPresent() || inherited != null);
    if (!changes && deadband.isPresent()) {
      keys.required("changes").error("A deadband reports changes only. Remove one of the two.");
    }
    return changes ? deadband.orElse(Objects.requireNonNullElse(inherited, 0.0)) : null;
  }

  private Optional<DeviceEntry> device(YamlMapping keys, Settings settings) {
    YamlNode nameNode = keys.required("name");
    String name = name(nameNode, settings);
    Location first = name.isEmpty() ? null : names.putIfAbsent(name, nameNode.location());
    if (first != null && !settings.placeholders().isEmpty() && first.equals(nameNode.location())) {
      nameNode.error(
          "Two copies are named "
              + Texts.quote(name)
              + ". Use the names from 'each' here, as in meter{unit}.");
      return Optional.empty();
    } else if (first != null) {
      String file =
          first.file().equals(nameNode.location().file()) ? "" : " of " + first.file().name();
      nameNode.error(
          "A device is named "
              + Texts.quote(name)
              + " already, on line "
              + first.line()
              + file
              + ". Rename one.");
    }

    Map<String, Location> points = new LinkedHashMap<>();
    List<Group> groups = groups(keys, settings, points);
    Map<String, Location> writable = new LinkedHashMap<>();
    keys.optional("writable").ifPresent(node -> selectors(node, settings, writable));
    List<YamlNode> watchdogs =
        keys.optional("keepAlive")
            .map(node -> node.isMapping() ? List.of(node) : node.list())
            .orElse(List.of());
    List<KeepAlive> keepAlives = watchdogs.stream().map(node -> keepAlive(node, settings)).toList();

    YamlNode uri = keys.required("uri");
    return settings
        .uri(uri)
        .map(
            parsed ->
                new DeviceEntry(
                    new DeviceConfig(
                        name, parsed, groups, List.copyOf(writable.keySet()), keepAlives),
                    uri.location(),
                    points,
                    writable,
                    watchdogs.stream().map(YamlNode::location).toList()));
  }

  private static List<Group> groups(
      YamlMapping device, Settings settings, Map<String, Location> places) {
    Group own =
        group(
            device, new Group(List.of(ALL_POINTS), Duration.ofSeconds(1), null), settings, places);
    List<Group> groups = new ArrayList<>();
    for (YamlNode node : device.optional("groups").map(YamlNode::list).orElse(List.of())) {
      YamlMapping group = node.mapping("points", "every", "changes", "deadband");
      group.required("points");
      groups.add(group(group, own, settings, places));
    }
    if (groups.isEmpty() || device.optional("points").isPresent()) {
      groups.add(own);
    }
    if (groups.stream().anyMatch(group -> group.points().contains(ALL_POINTS))) {
      places.putIfAbsent(ALL_POINTS, device.node().location());
    }
    return List.copyOf(groups);
  }

  private static Group group(
      YamlMapping keys, Group defaults, Settings settings, Map<String, Location> places) {
    Optional<YamlNode> points = keys.optional("points");
    if (points.isPresent() && points.get().isList() && points.get().list().isEmpty()) {
      points.get().error("Name a point here.");
    }
    return new Group(
        points.map(node -> selectors(node, settings, places)).orElse(defaults.points()),
        keys.optional("every").map(settings::interval).orElse(defaults.every()),
        deadband(keys, defaults.deadband(), settings));
  }

  private static List<String> selectors(
      YamlNode node, Settings settings, Map<String, Location> places) {
    List<String> selectors = new ArrayList<>();
    for (YamlNode item : node.oneOrMany()) {
      String selector = settings.text(item);
      selectors.add(selector);
      places.putIfAbsent(selector, item.location());
    }
    return List.copyOf(selectors);
  }

  private static KeepAlive keepAlive(YamlNode node, Settings settings) {
    YamlMapping keys = node.mapping("point", "value", "values", "every");
    Optional<YamlNode> inTurn = keys.optional("values");
    List<String> values =
        inTurn.map(settings::texts).orElseGet(() -> List.of(settings.text(keys.required("value"))));
    if (inTurn.isPresent() && (values.isEmpty() || keys.optional("value").isPresent())) {
      inTurn.get().error("Give either one 'value', or 'values' that take turns, as in [0, 1].");
    }
    return new KeepAlive(
        settings.text(keys.required("point")), values, settings.interval(keys.required("every")));
  }

  private static double parseDeadband(String text) {
    double deadband = Value.parse(Type.FLOAT64, text).asDouble();
    if (!Double.isFinite(deadband) || deadband < 0) {
      throw new UsageException("A deadband is a number from 0 up, in the point's unit.");
    }
    return deadband;
  }
}
