package dev.ferrule.fleet.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads {@code each}, which makes many alike entries of one. */
final class EachExpander {
  static final String KEY = "each";

  private static final int MAX_COPIES = FleetConfig.MAX_DEVICES;
  private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w*");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9}) ?\\.\\. ?(\\d{1,9})");

  private EachExpander() {}

  /**
   * The settings to read each copy of the entry with; just the given ones if it has no such key.
   */
  static List<Settings> copies(YamlMapping entry, Settings settings) {
    YamlNode each = entry.optional(KEY).orElse(null);
    if (each == null) {
      return List.of(settings);
    }
    List<YamlNode> rows = each.isList() ? each.list() : List.of(each);
    if (rows.isEmpty()) {
      each.error("Give a name its values, as in { unit: 1..20 }.");
    }
    List<Settings> copies = new ArrayList<>();
    for (YamlNode row : rows) {
      combinations(row, settings).forEach(values -> copies.add(settings.with(values)));
      if (copies.size() > MAX_COPIES) {
        return tooMany(each);
      }
    }
    return copies;
  }

  private static List<Map<String, String>> combinations(YamlNode row, Settings settings) {
    if (!row.isMapping() || row.entries().isEmpty()) {
      row.error("Give a name its values, as in { unit: 1..20 } or { unit: [3, 7] }.");
      return List.of();
    }
    List<Map<String, String>> combinations = List.of(Map.of());
    for (YamlNode.Entry variable : row.entries()) {
      String name = variable.key().text();
      if (!NAME.matcher(name).matches()) {
        variable.key().error("A name here has letters, digits and '_' only.");
      }
      List<String> values = values(variable.value(), settings);
      if ((long) combinations.size() * values.size() > MAX_COPIES) {
        return tooMany(row);
      }
      List<Map<String, String>> wider = new ArrayList<>();
      for (Map<String, String> others : combinations) {
        for (String value : values) {
          Map<String, String> all = new HashMap<>(others);
          all.put(name, value);
          wider.add(all);
        }
      }
      combinations = wider;
    }
    return combinations;
  }

  private static List<String> values(YamlNode node, Settings settings) {
    List<String> values = new ArrayList<>();
    for (YamlNode item : node.oneOrMany()) {
      values.addAll(settings.as(item, EachExpander::spelledOut).orElse(List.of()));
      if (values.size() > MAX_COPIES) {
        return tooMany(node);
      }
    }
    if (node.isList() && node.list().isEmpty()) {
      node.error("Give at least one value.");
    }
    return values;
  }

  /** A range keeps the width of its first number, so 01..12 gives 01, 02 and so on. */
  private static List<String> spelledOut(String text) {
    Matcher range = RANGE.matcher(text);
    if (!range.matches()) {
      if (text.isEmpty() || text.matches("\\d+ ?(\\.{3,}|…) ?\\d+|\\d*\\.\\.\\d*")) {
        throw new UsageException("Give a value, a list, or a range such as 1..20.");
      }
      return List.of(text);
    }
    int first = Integer.parseInt(range.group(1));
    int last = Integer.parseInt(range.group(2));
    if (last < first || last - first >= MAX_COPIES) {
      throw new UsageException("A range goes upwards, and has " + MAX_COPIES + " numbers at most.");
    }
    int width = range.group(1).length();
    return IntStream.rangeClosed(first, last)
        .mapToObj(String::valueOf)
        .map(number -> "0".repeat(Math.max(0, width - number.length())) + number)
        .toList();
  }

  private static <T> List<T> tooMany(YamlNode where) {
    where.error("This makes over " + MAX_COPIES + " entries. Give fewer values.");
    return List.of();
  }
}
