package dev.ferrule.schema.internal.draft;

import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A schema as its file will spell it: every value is text, and nothing is checked yet.
 *
 * @param comments lines for the top of the file
 * @param keys the top level's keys, but for blocks and tests
 */
public record Draft(
    List<String> comments, Map<String, String> keys, List<Block> blocks, List<Test> tests) {
  /** A field's keys in order, and lines to stand above it. */
  public record Field(List<String> comments, Map<String, String> keys) {}

  /** A block's keys in order, and its fields. */
  public record Block(Map<String, String> keys, List<Field> fields) {}

  /**
   * A test.
   *
   * @param input the raw values, spelled, by their first address
   * @param expected the items of each value, by block id and field id
   */
  public record Test(
      String id,
      Map<AddressRange, List<String>> input,
      Map<String, Map<String, List<String>>> expected) {}

  public static Draft of(List<String> comments, String description, List<Block> blocks) {
    return new Draft(
        comments, keys("description", description, "schemaFeatureLevel", "2"), blocks, List.of());
  }

  /** A valid schema file with its opening comments, and with this test in place of its own. */
  public static Draft of(SourceFile file, Test test) {
    YamlNode top = YamlNode.parse(file, new Problems());
    List<String> comments =
        file.text()
            .lines()
            .takeWhile(line -> line.startsWith("#"))
            .map(line -> line.replaceFirst("^# ?", ""))
            .toList();
    List<Block> blocks = items(top, "blocks").stream().map(Draft::block).toList();
    Map<String, String> keys = scalars(top);
    keys.putIfAbsent("description", "");
    return new Draft(comments, keys, blocks, List.of(test));
  }

  private static Block block(YamlNode block) {
    return new Block(
        scalars(block),
        items(block, "fields").stream()
            .map(field -> new Field(List.of(), scalars(field)))
            .toList());
  }

  private static List<YamlNode> items(YamlNode mapping, String key) {
    return mapping.openMapping(key).required(key).list();
  }

  private static Map<String, String> scalars(YamlNode mapping) {
    return keys(
        mapping.entries().stream()
            .filter(entry -> entry.value().isScalar())
            .flatMap(entry -> Stream.of(entry.key().text(), entry.value().text()))
            .toArray(String[]::new));
  }

  /** Names and values by turns, as a map that keeps their order. Empty values are left out. */
  public static Map<String, String> keys(String... namesAndValues) {
    Map<String, String> keys = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      if (!namesAndValues[i + 1].isEmpty()) {
        keys.put(namesAndValues[i], namesAndValues[i + 1]);
      }
    }
    return keys;
  }
}
