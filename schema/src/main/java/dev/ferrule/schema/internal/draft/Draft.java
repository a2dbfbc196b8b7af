package dev.ferrule.schema.internal.draft;

import dev.ferrule.schema.AddressRange;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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
