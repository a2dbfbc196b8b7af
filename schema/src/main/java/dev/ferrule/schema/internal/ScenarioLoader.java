package dev.ferrule.schema.internal;

import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.schema.internal.expr.Addresses;
import dev.ferrule.schema.internal.expr.RawValues;
import dev.ferrule.schema.internal.expr.SyntaxError;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code tests} of a schema file. */
final class ScenarioLoader {
  private static final int MAX_RAW_VALUES = 500_000;
  private static final Pattern WORDS = Pattern.compile("(?:#|//)[^\n]*|([^\\s\\h#/]+|/)");
  private static final Pattern BITS = Pattern.compile("(?:#|//)[^\n]*|([^\\s\\h])");
  private static final Pattern HEX = Pattern.compile("\\p{XDigit}+|0[xX]\\p{XDigit}{4}");

  private final Map<String, Map<String, Declaration>> declared;
  private final Map<Declaration, Field> fields;
  private final WideRegisters wideRegisters;
  private final Problems problems;
  private final SchemaLimit rawValues = new SchemaLimit(MAX_RAW_VALUES, "raw values in its tests");

  /** A field that is declared but not among {@code fields} has a mistake that is noted already. */
  ScenarioLoader(
      Map<String, Map<String, Declaration>> declared,
      Map<Declaration, Field> fields,
      WideRegisters wideRegisters,
      Problems problems) {
    this.wideRegisters = wideRegisters;
    this.declared = declared;
    this.fields = fields;
    this.problems = problems;
  }

  Scenario load(YamlNode node) {
    YamlMapping scenario = node.mapping("id", "description", "input", "blocks");
    RawValues input = new RawValues();
    for (YamlNode item : scenario.required("input").list()) {
      readInput(item.mapping("firstAddress", "rawValues"), input);
    }
    List<Scenario.Expectation> expectations = new ArrayList<>();
    for (YamlNode block : scenario.required("blocks").list()) {
      readExpectations(block.mapping("id", "expected"), expectations);
    }
    return new Scenario(scenario.required("id").text(), input, List.copyOf(expectations));
  }

  private void readInput(YamlMapping item, RawValues input) {
    YamlNode address = item.required("firstAddress");
    YamlNode values = item.required("rawValues");
    String text = values.text();
    AddressRange first;
    try {
      first =
          address
              .as(Addresses::parse)
              .map(given -> wideRegisters.words(given, 0).range())
              .orElse(null);
    } catch (SyntaxError e) {
      problems.error(address.locationOf(e.index()), e.getMessage());
      return;
    }
    if (first != null) {
      try {
        rawValues.take(readValues(text, first, input), values);
      } catch (SyntaxError e) {
        problems.error(values.locationOf(e.index()), e.getMessage());
      }
    }
  }

  /** Returns how many there were. */
  private static int readValues(String text, AddressRange first, RawValues input) {
    Table table = first.table();
    Matcher tokens = (table.holdsBits() ? BITS : WORDS).matcher(text);
    int address = first.start();
    while (tokens.find()) {
      String token = tokens.group(1);
      if (token == null) {
        continue;
      }
      int at = tokens.start();
      if (address == Table.SIZE) {
        throw new SyntaxError(at, "This value would lie past address 65535. Check firstAddress.");
      }
      input.put(table, address++, table.holdsBits() ? bit(token, at) : word(token, at));
    }
    return address - first.start();
  }

  private static int bit(String token, int at) {
    return switch (token) {
      case "0", "1" -> Integer.parseInt(token);
      case "-" -> RawValues.NEVER_READ;
      case "x", "X" -> RawValues.READ_ERROR;
      default ->
          throw new SyntaxError(
              at, Texts.quote(token) + " is no bit. Give 0, 1, - (never read) or x (read error).");
    };
  }

  private static int word(String token, int at) {
    if (HEX.matcher(token).matches()) {
      return HexFormat.fromHexDigits(token, Math.max(0, token.length() - 4), token.length());
    }
    return switch (token.toLowerCase(Locale.ROOT)) {
      case "----", "null" -> RawValues.NEVER_READ;
      case "xxxx" -> RawValues.READ_ERROR;
      default ->
          throw new SyntaxError(
              at,
              Texts.quote(token)
                  + " is no register. Give hex such as 002A, ---- (never read) or xxxx (read error).");
    };
  }

  private void readExpectations(YamlMapping block, List<Scenario.Expectation> expectations) {
    YamlNode id = block.required("id");
    List<YamlNode.Entry> entries = block.required("expected").entries();
    Map<String, Declaration> members = declared.get(id.text());
    if (members == null) {
      id.error(unknown("There is no block ", id.text(), declared.keySet()));
      return;
    }
    for (YamlNode.Entry entry : entries) {
      String name = entry.key().text();
      List<String> expected = entry.value().list().stream().map(YamlNode::text).toList();
      Declaration declaration = members.get(name);
      Field field = declaration == null ? null : fields.get(declaration);
      if (declaration == null) {
        entry.key().error(unknown("This block has no field ", name, members.keySet()));
      } else if (field != null) {
        expectations.add(new Scenario.Expectation(field, expected, entry.key().location()));
      }
    }
  }

  private static String unknown(String lead, String name, Iterable<String> known) {
    return lead + Texts.quote(name) + "." + Suggestions.didYouMean(name, known);
  }
}
