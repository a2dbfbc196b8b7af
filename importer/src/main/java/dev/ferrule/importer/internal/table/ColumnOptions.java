package dev.ferrule.importer.internal.table;

import dev.ferrule.core.UsageException;
import dev.ferrule.importer.internal.DataType;
import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code --column} and {@code --type} say. */
final class ColumnOptions {
  private static final Pattern SCALED_TYPE =
      Pattern.compile("(.+?)(?:([*/])(-?\\d{1,20}(?:[.,]\\d{1,20})?))?");
  private static final Map<String, Column> ROLES = new LinkedHashMap<>();

  /** A vendor's code, explained. */
  record Code(DataType type, BigDecimal factor, boolean divides) {}

  private record Assignment(Column column, String where) {}

  private final List<Assignment> columns = new ArrayList<>();
  private final Map<String, Code> codes = new HashMap<>();

  static {
    ROLES.put("address", Column.ADDRESS);
    ROLES.put("name", Column.NAME);
    ROLES.put("type", Column.DATA_TYPE);
    Stream.of(
            Column.SCALE,
            Column.UNIT,
            Column.ACCESS,
            Column.TABLE,
            Column.HEX,
            Column.FUNCTION,
            Column.LENGTH,
            Column.BIT,
            Column.ORDER,
            Column.OFFSET,
            Column.DECIMALS,
            Column.FORMAT,
            Column.FORMULA,
            Column.MIN,
            Column.MAX,
            Column.RANGE,
            Column.CODES,
            Column.MARKER,
            Column.DESCRIPTION,
            Column.NOTES,
            Column.BLOCK)
        .forEach(column -> ROLES.put(ImportOptions.spell(column), column));
    ROLES.put("ignore", Column.UNUSED);
  }

  /** Throws a {@link UsageException} if an option is not well formed. */
  ColumnOptions(ImportOptions options) {
    options.columns().forEach(this::addColumn);
    options.types().forEach(this::addType);
  }

  static String roleOf(Column column) {
    return ROLES.entrySet().stream()
        .filter(role -> role.getValue() == column)
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(ImportOptions.spell(column));
  }

  private void addColumn(String option) {
    String[] sides = option.split("=", 2);
    Column column = ROLES.get(sides[0].strip().toLowerCase(Locale.ROOT));
    if (column == null || sides.length < 2 || sides[1].isBlank() || sides[1].matches("0+")) {
      throw new UsageException(
          "--column cannot be %s. Give ROLE=HEADING, or ROLE=NUMBER counted from 1. The roles are %s."
              .formatted(Texts.quote(option), String.join(", ", ROLES.keySet())));
    }
    columns.add(new Assignment(column, sides[1].strip()));
  }

  private void addType(String option) {
    int equals = option.lastIndexOf('=');
    Matcher parts = SCALED_TYPE.matcher(option.substring(equals + 1).replace(" ", ""));
    DataType type =
        equals >= 0 && parts.matches() ? DataType.named(parts.group(1)).orElse(null) : null;
    BigDecimal factor =
        type == null || parts.group(3) == null
            ? BigDecimal.ONE
            : new BigDecimal(parts.group(3).replace(',', '.'));
    if (type == null || factor.signum() == 0) {
      throw new UsageException(
          "--type cannot be %s. Give one like 2=int16*0.1, or =float32 for rows with no type."
              .formatted(Texts.quote(option)));
    }
    codes.put(key(option.substring(0, equals)), new Code(type, factor, "/".equals(parts.group(2))));
  }

  /** What the user said of a type cell's text, or with empty text, of rows that have no type. */
  Optional<Code> code(String text) {
    return codes.isEmpty() ? Optional.empty() : Optional.ofNullable(codes.get(key(text)));
  }

  boolean names(Column column) {
    return columns.stream().anyMatch(given -> given.column() == column);
  }

  /** Whether these texts have a heading that the user named. */
  boolean namesOneOf(List<String> texts) {
    return columns.stream()
        .anyMatch(given -> !isNumber(given.where()) && indexIn(texts, given.where()) >= 0);
  }

  /** The column that holds addresses, if the user gave its number. */
  OptionalInt addressNumber() {
    return columns.stream()
        .filter(given -> given.column().isAddress() && isNumber(given.where()))
        .mapToInt(given -> Integer.parseInt(given.where()) - 1)
        .findFirst();
  }

  /** The meanings that the user gave, by column. */
  Map<Integer, Column> columnsIn(List<String> headings) {
    Map<Integer, Column> found = new TreeMap<>();
    for (Assignment given : columns) {
      int index = indexIn(headings, given.where());
      if (index >= 0) {
        found.put(index, given.column());
      }
    }
    return found;
  }

  /** The first column that the user named and that none of these rows of headings has. */
  Optional<String> missingFrom(List<List<String>> headings) {
    return columns.stream()
        .map(Assignment::where)
        .filter(where -> headings.stream().allMatch(row -> indexIn(row, where) < 0))
        .findFirst();
  }

  private static int indexIn(List<String> headings, String where) {
    if (isNumber(where)) {
      return Integer.parseInt(where) <= headings.size() ? Integer.parseInt(where) - 1 : -1;
    }
    return IntStream.range(0, headings.size())
        .filter(i -> key(headings.get(i)).equals(key(where)))
        .findFirst()
        .orElse(-1);
  }

  private static boolean isNumber(String where) {
    return where.matches("\\d{1,4}");
  }

  private static String key(String text) {
    return Words.oneLine(text).toLowerCase(Locale.ROOT);
  }
}
