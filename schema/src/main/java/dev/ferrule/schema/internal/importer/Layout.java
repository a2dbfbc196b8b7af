package dev.ferrule.schema.internal.importer;

import static dev.ferrule.schema.internal.importer.Column.ADDRESS;
import static dev.ferrule.schema.internal.importer.Column.DESCRIPTION;
import static dev.ferrule.schema.internal.importer.Column.HEADINGS;
import static dev.ferrule.schema.internal.importer.Column.HEX;
import static dev.ferrule.schema.internal.importer.Column.HIGH_BYTE;
import static dev.ferrule.schema.internal.importer.Column.ID;
import static dev.ferrule.schema.internal.importer.Column.INFO;
import static dev.ferrule.schema.internal.importer.Column.LENGTH;
import static dev.ferrule.schema.internal.importer.Column.LOW_BYTE;
import static dev.ferrule.schema.internal.importer.Column.MAX;
import static dev.ferrule.schema.internal.importer.Column.MIN;
import static dev.ferrule.schema.internal.importer.Column.NAME;
import static dev.ferrule.schema.internal.importer.Column.OFFSET;
import static dev.ferrule.schema.internal.importer.Column.REGISTER;
import static dev.ferrule.schema.internal.importer.Column.SCALE;
import static dev.ferrule.schema.internal.importer.Column.SIZE;

import dev.ferrule.tables.internal.Cell;
import dev.ferrule.tables.internal.Numbers;
import dev.ferrule.tables.internal.Row;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Texts;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A row of headings, and what the rows under it show of how their columns are written. */
final class Layout {
  private static final Pattern STARTS_WITH_NUMBER = Pattern.compile("\\d+([.,x].*)?");
  private static final Pattern BARE_HEX = Words.pattern("\\d(?=.*[a-f])[0-9a-f]{3}");
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}[.,'’ ]\\d{3}");

  private final Map<Column, Integer> columns;
  private final List<String> headings;
  private final Location location;
  private final Set<Column> hex = EnumSet.of(HEX);
  private boolean groupsDigits;
  private boolean offsetIsAddress;
  private int bitsPerLength = Short.SIZE;
  private Numbers numbers = new Numbers(List.of());

  private Layout(List<String> headings, Location location) {
    this.columns = HEADINGS.match(headings);
    this.headings = headings;
    this.location = location;
  }

  /** The layout that a row announces, if it has headings for an address and a name. */
  static Optional<Layout> of(Row row) {
    return holdsNumbers(row)
        ? Optional.empty()
        : Optional.of(new Layout(row.texts(), row.location())).filter(Layout::suffices);
  }

  /** The layout of two rows of headings, where the lower divides merged cells of the upper. */
  static Optional<Layout> of(Row upper, Row lower) {
    if (holdsNumbers(upper)
        || holdsNumbers(lower)
        || HEADINGS.match(upper.texts()).isEmpty()
        || HEADINGS.match(lower.texts()).size() < 2) {
      return Optional.empty();
    }
    List<String> headings =
        IntStream.range(0, Math.max(upper.texts().size(), lower.texts().size()))
            .mapToObj(i -> heading(upper.cell(i).text(), lower.cell(i).text()))
            .toList();
    return Optional.of(new Layout(headings, upper.location())).filter(Layout::suffices);
  }

  private static String heading(String upper, String lower) {
    return Stream.of(upper + " " + lower, lower, upper)
        .filter(text -> !HEADINGS.match(List.of(text)).isEmpty())
        .findFirst()
        .orElse(upper + " " + lower)
        .strip();
  }

  private static boolean holdsNumbers(Row row) {
    return row.texts().stream().anyMatch(text -> STARTS_WITH_NUMBER.matcher(text).matches());
  }

  private boolean suffices() {
    return (!addressColumns().isEmpty() || (has(HIGH_BYTE) && has(LOW_BYTE)))
        && (has(NAME) || has(DESCRIPTION) || has(INFO));
  }

  int size() {
    return columns.size();
  }

  boolean has(Column column) {
    return columns.containsKey(column);
  }

  String heading(Column column) {
    Integer index = columns.get(column);
    return index == null ? "" : Words.oneLine(headings.get(index));
  }

  Remark asRemark() {
    return new Remark(Texts.clip(String.join(" | ", headings), 1000), location);
  }

  /** A row's cell under a heading; empty if there is no such column. */
  Cell cell(Row row, Column column) {
    Integer index = columns.get(column);
    return index == null ? new Cell("", false, row.location()) : row.cell(index);
  }

  /** The columns that hold addresses. ID and Offset do so only where no other does. */
  List<Column> addressColumns() {
    List<Column> plain =
        Stream.of(REGISTER, ADDRESS, OFFSET, HEX)
            .filter(column -> has(column) && (column != OFFSET || offsetIsAddress))
            .toList();
    return plain.isEmpty() && !has(LOW_BYTE)
        ? Stream.of(OFFSET, ID).filter(this::has).limit(1).toList()
        : plain;
  }

  boolean isHex(Column column) {
    return hex.contains(column);
  }

  /** Whether addresses have a thousands separator, as in 40.001. */
  boolean groupsDigits() {
    return groupsDigits;
  }

  /** What a length counts: 16 for registers, 8 for bytes, or 1. */
  int bitsPerLength() {
    return bitsPerLength;
  }

  Numbers numbers() {
    return numbers;
  }

  /** Learns what only a whole column tells. */
  void study(List<Row> rows, Report report) {
    numbers =
        new Numbers(
            Stream.of(SCALE, MIN, MAX, OFFSET).flatMap(column -> cells(rows, column)).toList());
    for (Column column : addressColumns()) {
      studyAddresses(
          column,
          cells(rows, column).filter(cell -> Character.isDigit(cell.text().charAt(0))).toList(),
          report);
    }
    offsetIsAddress = has(OFFSET) && offsetFollowsAddress(rows);
    studyLengths(rows, report);
    for (int i = 0; i < headings.size(); i++) {
      int index = i;
      if (!headings.get(i).isEmpty()
          && !columns.containsValue(i)
          && rows.stream().anyMatch(row -> !row.cell(index).isEmpty())) {
        report.doubt(location, "The column " + Texts.quote(headings.get(i)) + " is not used.");
      }
    }
  }

  private void studyAddresses(Column column, List<Cell> cells, Report report) {
    groupsDigits |= cells.stream().anyMatch(cell -> GROUPED.matcher(cell.text()).matches());
    if (Words.fold(heading(column)).contains("hex")) {
      hex.add(column);
      return;
    }
    Optional<Cell> lettered =
        cells.stream().filter(cell -> BARE_HEX.matcher(cell.text()).matches()).findFirst();
    if (lettered.isPresent()
        && cells.stream()
            .allMatch(cell -> cell.numeric() || cell.text().matches("\\p{XDigit}{4}(\\W.*)?"))) {
      hex.add(column);
      report.decided(
          "The column " + Texts.quote(heading(column)) + " is hexadecimal",
          "it holds " + lettered.get().text());
    } else {
      cells.stream()
          .filter(cell -> cell.text().matches("0(?!00)\\d{3}"))
          .findFirst()
          .ifPresent(
              cell ->
                  report.doubt(
                      cell.location(),
                      cell.text()
                          + " and its column are read as decimal. If they are hex, head the column 'Address (hex)'."));
    }
  }

  /** An offset that keeps step with the address is another address, and no part of the value. */
  private boolean offsetFollowsAddress(List<Row> rows) {
    Set<Integer> offsets = new HashSet<>();
    Set<Integer> distances = new HashSet<>();
    for (Row row : rows) {
      Optional<Numeral> offset = Numeral.parse(cell(row, OFFSET), false, false);
      Optional<Numeral> address = Place.numerals(this, row).stream().findFirst();
      if (offset.isPresent() && address.isPresent()) {
        offsets.add(offset.get().number());
        distances.add(Math.floorMod(address.get().number() - offset.get().number(), 10_000));
      }
    }
    return offsets.size() > 1 && distances.size() < offsets.size();
  }

  private void studyLengths(List<Row> rows, Report report) {
    Column column = has(LENGTH) ? LENGTH : SIZE;
    Map<Integer, Integer> votes = new TreeMap<>();
    for (Row row : rows) {
      String length = cell(row, column).text();
      int bits = DataType.in(this, row).map(DataType::bits).orElse(0);
      for (int unit : List.of(1, Byte.SIZE, Short.SIZE)) {
        if (bits >= Short.SIZE && length.equals(String.valueOf(bits / unit))) {
          votes.merge(unit, 1, Integer::sum);
        }
      }
    }
    boolean headed = Words.fold(heading(column)).contains("byte");
    bitsPerLength =
        headed
            ? Byte.SIZE
            : votes.entrySet().stream()
                .max(
                    Map.Entry.<Integer, Integer>comparingByValue()
                        .thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(Short.SIZE);
    if (bitsPerLength != Short.SIZE) {
      report.decided(
          "The column "
              + Texts.quote(heading(column))
              + " counts "
              + (bitsPerLength == 1 ? "bits" : "bytes"),
          headed ? "it says so" : "that fits the types");
    }
  }

  private Stream<Cell> cells(List<Row> rows, Column column) {
    return rows.stream().map(row -> cell(row, column)).filter(cell -> !cell.isEmpty());
  }
}
