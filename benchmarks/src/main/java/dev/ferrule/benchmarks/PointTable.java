package dev.ferrule.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A device's readings as one would make them by hand: a table of points and one switch. It knows
 * only the few forms that the two benchmarked schemas use, and fills its table from their text.
 */
final class PointTable {
  private static final Pattern FORM = Pattern.compile("\\(?(\\w+)\\(\\wr:(\\d+)(?: *# *(\\d+))?");
  private static final Pattern MARKER = Pattern.compile("; *((?:0x\\p{XDigit}{4} *)+)");
  private static final Pattern NAME = Pattern.compile("(\\d+) *-> *'([^']*)'");
  private static final Pattern FACTOR = Pattern.compile("10\\^([\\w ]+)");
  private static final double[] POWERS =
      IntStream.rangeClosed(0, 22).mapToDouble(n -> Double.parseDouble("1e" + n)).toArray();

  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withPrefix("0x").withUpperCase();

  private enum Kind {
    IEEE754_32,
    INT16,
    UINT16,
    UINT32,
    UINT64,
    ENUM,
    BITSET,
    UTF8,
    EUI48
  }

  private record Row(
      Point point,
      Kind kind,
      int at,
      int words,
      long[] markers,
      int factorAt,
      boolean timestamp,
      Map<Long, Value> names) {}

  private final Row[] rows;

  /** The readings of immutable fields, which are made once; null for the others. */
  private final @Nullable Reading[] fixed;

  PointTable(Path file, Schema schema, ByteBuffer registers) {
    List<Row> table = new ArrayList<>();
    List<@Nullable Reading> once = new ArrayList<>();
    for (YamlNode block :
        child(YamlNode.parse(SourceFile.read(file), new Problems()), "blocks")
            .orElseThrow()
            .list()) {
      List<YamlNode> fields = child(block, "fields").orElseThrow().list();
      Map<String, String> expressions =
          fields.stream()
              .collect(
                  Collectors.toMap(field -> text(field, "id"), field -> text(field, "expression")));
      for (YamlNode field : fields) {
        if (!text(field, "system").equals("true")) {
          Row row =
              row(
                  schema.field(text(block, "id") + "/" + text(field, "id")).orElseThrow().point(),
                  text(field, "expression"),
                  expressions);
          table.add(row);
          once.add(
              text(field, "immutable").equals("true") ? read(row, registers, Instant.EPOCH) : null);
        }
      }
    }
    rows = table.toArray(Row[]::new);
    fixed = once.toArray(Reading[]::new);
  }

  List<Reading> read(ByteBuffer registers, Instant time) {
    List<Reading> readings = new ArrayList<>(rows.length);
    for (int i = 0; i < rows.length; i++) {
      Reading known = fixed[i];
      readings.add(known != null ? known : read(rows[i], registers, time));
    }
    return readings;
  }

  private static Reading read(Row row, ByteBuffer registers, Instant time) {
    Value value = value(row, registers);
    return value == null
        ? Reading.without(row.point, time, Quality.UNAVAILABLE, "Not implemented.")
        : Reading.good(row.point, time, value);
  }

  private static @Nullable Value value(Row row, ByteBuffer registers) {
    long raw =
        row.words == 1
            ? registers.getChar(row.at)
            : row.words == 2
                ? Integer.toUnsignedLong(registers.getInt(row.at))
                : registers.getLong(row.at);
    for (long marker : row.markers) {
      if (raw == marker) {
        return null;
      }
    }
    return switch (row.kind) {
      case IEEE754_32 -> Value.of(Float.intBitsToFloat((int) raw));
      case INT16 -> scaled((short) raw, row, registers);
      case UINT16, UINT32, UINT64 ->
          row.timestamp ? Value.of(raw * 1000 + 946_684_800_000L) : scaled(raw, row, registers);
      case ENUM ->
          Objects.requireNonNullElseGet(
              row.names.get(raw),
              () -> Value.of("No mapping for value " + HEX.formatHex(bytes(registers, row.at, 2))));
      case BITSET -> bits(raw, row);
      case UTF8 -> text(row, registers);
      case EUI48 ->
          Value.of(
              HexFormat.ofDelimiter(":")
                  .withUpperCase()
                  .formatHex(bytes(registers, row.at + 2, 6)));
    };
  }

  private static @Nullable Value scaled(long raw, Row row, ByteBuffer registers) {
    if (row.factorAt < 0) {
      return Value.of(raw);
    }
    int power = registers.getShort(row.factorAt);
    return power == Short.MIN_VALUE
        ? null
        : Value.of(power < 0 ? raw / POWERS[-power] : raw * POWERS[power]);
  }

  private static Value bits(long raw, Row row) {
    List<Value> set = new ArrayList<>();
    for (long left = raw; left != 0; left &= left - 1) {
      long bit = Long.numberOfTrailingZeros(left);
      set.add(Objects.requireNonNullElseGet(row.names.get(bit), () -> Value.of("Bit " + bit)));
    }
    return new Value.Array(set);
  }

  private static Value text(Row row, ByteBuffer registers) {
    int length = 0;
    // These devices send ASCII, or a byte that starts no character.
    while (length < 2 * row.words && registers.get(row.at + length) > 0) {
      length++;
    }
    return Value.of(new String(bytes(registers, row.at, length), UTF_8));
  }

  private static byte[] bytes(ByteBuffer registers, int at, int length) {
    byte[] bytes = new byte[length];
    registers.get(at, bytes);
    return bytes;
  }

  private static Row row(Point point, String expression, Map<String, String> expressions) {
    Matcher form = form(expression);
    long[] markers =
        MARKER
            .matcher(expression)
            .results()
            .mapToLong(marker -> Long.parseUnsignedLong(marker.group(1).replaceAll("0x| ", ""), 16))
            .toArray();
    int factorAt =
        FACTOR
            .matcher(expression)
            .results()
            .findFirst()
            .map(
                factor ->
                    2
                        * Integer.parseInt(
                            form(requireNonNull(expressions.get(factor.group(1).strip())))
                                .group(2)))
            .orElse(-1);
    Map<Long, Value> names =
        NAME.matcher(expression)
            .results()
            .collect(
                Collectors.toMap(
                    name -> Long.valueOf(name.group(1)),
                    name -> Value.of(name.group(2)),
                    (a, b) -> b));
    return new Row(
        point,
        Kind.valueOf(form.group(1).toUpperCase(Locale.ROOT)),
        2 * Integer.parseInt(form.group(2)),
        form.group(3) == null ? 1 : Integer.parseInt(form.group(3)),
        markers,
        factorAt,
        expression.contains("*1000"),
        names);
  }

  private static Matcher form(String expression) {
    Matcher form = FORM.matcher(expression);
    Report.check(form.lookingAt(), "Not a form that is known here: " + expression);
    return form;
  }

  private static Optional<YamlNode> child(YamlNode node, String key) {
    return node.entries().stream()
        .filter(entry -> entry.key().text().equals(key))
        .map(YamlNode.Entry::value)
        .findFirst();
  }

  private static String text(YamlNode node, String key) {
    return child(node, key).map(YamlNode::text).orElse("");
  }
}
