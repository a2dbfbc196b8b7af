package dev.ferrule.importer.internal.tools;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Location;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * One value of a YAML, JSON or TOML file: text, a list, or keys with values. A key that is missing
 * gives an item with nothing in it. What is wrong with a value is a {@link UsageException}.
 */
record ConfigValue(
    Location location,
    String key,
    String text,
    List<ConfigValue> elements,
    Map<String, ConfigValue> members) {
  private static final int MAX_DEPTH = 64;

  /**
   * Merge keys are followed. A key that stands twice, which the other programs allow, counts once.
   */
  static ConfigValue ofYaml(SourceFile file) {
    return of("", YamlNode.parse(file, new Problems()));
  }

  private static ConfigValue of(String key, YamlNode node) {
    if (node.isList()) {
      return new ConfigValue(
          node.location(),
          key,
          "",
          node.list().stream().map(element -> of(key, element)).toList(),
          Map.of());
    } else if (!node.isMapping()) {
      return new ConfigValue(node.location(), key, node.text(), List.of(), Map.of());
    }
    Map<String, ConfigValue> members = new LinkedHashMap<>();
    node.entries()
        .forEach(entry -> members.put(entry.key().text(), of(entry.key().text(), entry.value())));
    return new ConfigValue(node.location(), key, "", List.of(), members);
  }

  static ConfigValue ofToml(SourceFile file, TomlTable table) {
    return of(file, file.at(0), "", table, 0);
  }

  private static ConfigValue of(
      SourceFile file, Location at, String key, @Nullable Object value, int depth) {
    if (depth > MAX_DEPTH) {
      throw new InvalidFileException(
          at, "This is nested more than " + MAX_DEPTH + " levels deep. Flatten it.");
    }
    List<ConfigValue> elements = new ArrayList<>();
    Map<String, ConfigValue> members = new LinkedHashMap<>();
    if (value instanceof TomlArray array) {
      for (int i = 0; i < array.size(); i++) {
        elements.add(
            of(file, locate(file, array.inputPositionOf(i), at), key, array.get(i), depth + 1));
      }
    } else if (value instanceof TomlTable table) {
      for (String name : table.keySet()) {
        members.put(
            name,
            of(
                file,
                locate(file, table.inputPositionOf(List.of(name)), at),
                name,
                table.get(List.of(name)),
                depth + 1));
      }
    }
    return new ConfigValue(
        at,
        key,
        value instanceof TomlArray || value instanceof TomlTable ? "" : Objects.toString(value, ""),
        elements,
        members);
  }

  static Location locate(SourceFile file, @Nullable TomlPosition position, Location otherwise) {
    return position == null ? otherwise : file.at(position.line(), position.column());
  }

  ConfigValue get(String name) {
    return members.getOrDefault(name, new ConfigValue(location, name, "", List.of(), Map.of()));
  }

  boolean has(String name) {
    return !get(name).text.isEmpty();
  }

  /** Its elements; or of keys with values, the values. */
  List<ConfigValue> children() {
    return elements.isEmpty() ? List.copyOf(members.values()) : elements;
  }

  /** Itself and all within it, in order. */
  Stream<ConfigValue> all() {
    return Stream.concat(Stream.of(this), children().stream().flatMap(ConfigValue::all));
  }

  String textOr(String otherwise) {
    return text.isEmpty() ? otherwise : text;
  }

  boolean isTrue() {
    return text.matches("(?i)true|yes|on");
  }

  BigDecimal number() {
    if (text.matches("(?i)0x\\p{XDigit}{1,16}")) {
      return new BigDecimal(new BigInteger(text.substring(2), 16));
    } else if (!text.matches("[-+]?(\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})([eE][-+]?\\d{1,2})?")) {
      throw new UsageException(
          text.isEmpty()
              ? "It has no " + key + "."
              : "Its " + key + ", " + Texts.quote(text) + ", is no number.");
    }
    return new BigDecimal(text);
  }

  BigDecimal numberOr(long otherwise) {
    return text.isEmpty() ? BigDecimal.valueOf(otherwise) : number();
  }

  /** A whole number from 0 to 65535. */
  int word() {
    BigDecimal number = number();
    if (number.signum() < 0
        || number.stripTrailingZeros().scale() > 0
        || number.compareTo(BigDecimal.valueOf(0xFFFF)) > 0) {
      throw new UsageException(
          "Its " + key + ", " + Texts.quote(text) + ", is not from 0 to 65535.");
    }
    return number.intValue();
  }

  int wordOr(int otherwise) {
    return text.isEmpty() ? otherwise : word();
  }
}
