package dev.ferrule.fleet.internal;

import dev.ferrule.core.Point;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.value.Durations;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads {@code computed} and {@code alarms}, noting every mistake. */
final class RuleReader {
  static final String COMPUTED = "computed";

  private static final int MAX_RULES = 25_000;
  private static final Pattern NAME = Pattern.compile("(?![/ ])[^*{}\\p{Cc}]{1,200}(?<![/ ])");

  private final Map<String, RuleEntry> byPath = new LinkedHashMap<>();

  private RuleReader() {}

  static List<RuleEntry> read(Sections sections) {
    RuleReader reader = new RuleReader();
    reader.readAll(
        sections.all(COMPUTED),
        RuleReader::computed,
        "device",
        "point",
        EachExpander.KEY,
        "expression",
        "unit",
        "description",
        "kind",
        "changes",
        "deadband");
    reader.readAll(
        sections.all(Rule.ALARMS),
        RuleReader::alarm,
        "name",
        EachExpander.KEY,
        "when",
        "unreachable",
        "for",
        "until",
        "description");
    return List.copyOf(reader.byPath.values());
  }

  private void readAll(
      List<Section> sections, BiFunction<YamlMapping, Settings, RuleEntry> reader, String... keys) {
    for (Section section : sections) {
      for (YamlNode node : section.node().list()) {
        YamlMapping entry = node.mapping(keys);
        for (Settings copy : EachExpander.copies(entry, section.settings())) {
          if (!add(reader.apply(entry, copy))) {
            break;
          }
        }
      }
    }
  }

  /** Returns whether it was taken. */
  private boolean add(RuleEntry entry) {
    Rule rule = entry.rule();
    if (rule.device().isEmpty() || rule.point().isEmpty()) {
      return false;
    } else if (byPath.size() == MAX_RULES) {
      entry.name().error("There may be " + MAX_RULES + " computed points and alarms. Remove some.");
      return false;
    }
    RuleEntry first = byPath.putIfAbsent(rule.path(), entry);
    if (first != null) {
      entry
          .name()
          .error(
              Texts.quote(rule.path())
                  + " is already defined at "
                  + first.name().location()
                  + ". Give each its own name.");
    }
    return first == null;
  }

  private static RuleEntry computed(YamlMapping keys, Settings settings) {
    YamlNode name = keys.required("point");
    YamlNode expression = expression(keys.required("expression"));
    Rule rule =
        new Rule.Computed(
            DeviceReader.name(keys.required("device"), settings),
            name(name, settings),
            settings.text(expression),
            keys.optional("unit").map(settings::text).orElse(""),
            keys.optional("description").map(settings::text).orElse(""),
            keys.optional("kind")
                .map(node -> settings.oneOf(node, List.of(Point.Kind.values())))
                .orElse(Point.Kind.GAUGE),
            DeviceReader.deadband(keys, null, settings));
    return new RuleEntry(rule, name, List.of(expression));
  }

  private static RuleEntry alarm(YamlMapping keys, Settings settings) {
    YamlNode name = keys.required("name");
    Optional<YamlNode> devices = keys.optional("unreachable");
    if (devices.isPresent() && keys.optional("when").isPresent()) {
      devices.get().error("An alarm has either 'when' or 'unreachable'. Make two alarms of it.");
    }
    YamlNode when = devices.orElseGet(() -> expression(keys.required("when")));
    Optional<YamlNode> until = keys.optional("until").map(RuleReader::expression);
    Rule rule =
        new Rule.Alarm(
            name(name, settings),
            settings.text(when),
            devices.isPresent(),
            keys.optional("for")
                .flatMap(node -> settings.as(node, Durations::parse))
                .orElse(Duration.ZERO),
            until.map(settings::text),
            keys.optional("description").map(settings::text).orElse(""));
    return new RuleEntry(rule, name, Stream.concat(Stream.of(when), until.stream()).toList());
  }

  private static YamlNode expression(YamlNode node) {
    if (node.isMapping()) {
      node.error("Put the expression in quotes: YAML takes its braces for its own.");
      return node.asReported();
    }
    return node;
  }

  /** Empty if it is no valid one. */
  private static String name(YamlNode node, Settings settings) {
    return settings
        .as(
            node,
            name -> {
              if (!NAME.matcher(name).matches()) {
                throw new UsageException(
                    "This name has 1 to 200 characters, no star or brace, and no slash or space at its ends.");
              }
              return name;
            })
        .orElse("");
  }
}
