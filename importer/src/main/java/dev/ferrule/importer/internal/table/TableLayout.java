package dev.ferrule.importer.internal.table;

import static dev.ferrule.importer.internal.table.Column.ADDRESS;
import static dev.ferrule.importer.internal.table.Column.DESCRIPTION;
import static dev.ferrule.importer.internal.table.Column.HEX;
import static dev.ferrule.importer.internal.table.Column.HIGH_BYTE;
import static dev.ferrule.importer.internal.table.Column.ID;
import static dev.ferrule.importer.internal.table.Column.INFO;
import static dev.ferrule.importer.internal.table.Column.LENGTH;
import static dev.ferrule.importer.internal.table.Column.LOW_BYTE;
import static dev.ferrule.importer.internal.table.Column.MAX;
import static dev.ferrule.importer.internal.table.Column.MIN;
import static dev.ferrule.importer.internal.table.Column.NAME;
import static dev.ferrule.importer.internal.table.Column.OFFSET;
import static dev.ferrule.importer.internal.table.Column.REGISTER;
import static dev.ferrule.importer.internal.table.Column.SCALE;
import static dev.ferrule.importer.internal.table.Column.SIZE;
import static java.util.stream.Collectors.joining;

import dev.ferrule.importer.internal.AccessWords;
import dev.ferrule.importer.internal.DataType;
import dev.ferrule.importer.internal.Report;
import dev.ferrule.importer.internal.TableNames;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.tables.internal.Cell;
import dev.ferrule.tables.internal.Numbers;
import dev.ferrule.tables.internal.Row;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Texts;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One table: what its columns mean, and what its rows show of how they are written. */
final class TableLayout {
  private static final Pattern BARE_HEX = Words.pattern("\\d(?=.*[a-f])[0-9a-f]{3}");
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}[.,'’ ]\\d{3}");
  private static final List<Column> TYPES =
      List.of(Column.DATA_TYPE, Column.TYPE, Column.FORMAT, SIZE);

  private final Map<Column, Integer> columns;
  private final List<String> headings;
  private final Location location;
  private final ColumnOptions settings;
  private final Map<String, Optional<DataType>> knownTypes = new HashMap<>();
  private final Set<Column> hex = EnumSet.of(HEX);
  private boolean groupsDigits;
  private final Set<Column> writtenAsReals = EnumSet.noneOf(Column.class);
  private boolean offsetIsAddress;
  private int bitsPerLength = Short.SIZE;
  private Numbers numbers = new Numbers(List.of());

  TableLayout(HeadingRow headings, List<Row> rows, ColumnOptions settings, Report report) {
    this.columns = ColumnChoice.of(headings.texts(), rows, settings, report);
    this.headings = headings.texts();
    this.location = headings.location();
    this.settings = settings;
  }

  /** The role without which no row can be imported, if it has no column. */
  Optional<Column> missing() {
    if (addressColumns().isEmpty() && !(has(HIGH_BYTE) && has(LOW_BYTE))) {
      return Optional.of(ADDRESS);
    }
    return has(NAME) || has(DESCRIPTION) || has(INFO) ? Optional.empty() : Optional.of(NAME);
  }

  List<String> headings() {
    return headings;
  }

  /** The last column whose cell changes what is read or written. */
  int lastDecisiveColumn() {
    Set<Column> prose =
        EnumSet.of(NAME, Column.OTHER_NAME, DESCRIPTION, INFO, Column.NOTES, Column.CODES);
    return columns.entrySet().stream()
        .filter(column -> !prose.contains(column.getKey()))
        .mapToInt(Map.Entry::getValue)
        .max()
        .orElse(0);
  }

  /** The columns that have no meaning, or only that of notes. */
  List<Integer> spareColumns() {
    return IntStream.range(0, headings.size())
        .filter(i -> !columns.containsValue(i) || Objects.equals(columns.get(Column.NOTES), i))
        .boxed()
        .toList();
  }

  void useAsBlocks(int column) {
    columns.put(Column.BLOCK, column);
  }

  /** The text of the cell that should hold a row's type; empty if it has none. */
  String typeText(Row row) {
    String text = Words.meant(cell(row, Column.DATA_TYPE).text());
    if (!text.isEmpty()) {
      return text;
    }
    String vague = Words.meant(cell(row, Column.TYPE).text());
    return TableNames.inCell(vague).isPresent() || AccessWords.isPlain(vague) ? "" : vague;
  }

  /** What the user said of a row's type. */
  Optional<ColumnOptions.Code> code(Row row) {
    String text = typeText(row);
    return text.isEmpty() && namedType(row).isPresent() ? Optional.empty() : settings.code(text);
  }

  Optional<DataType> type(Row row) {
    return code(row).map(ColumnOptions.Code::type).or(() -> namedType(row));
  }

  private Optional<DataType> namedType(Row row) {
    return TYPES.stream()
        .flatMap(
            column ->
                knownTypes.computeIfAbsent(cell(row, column).text(), DataType::named).stream())
        .findFirst();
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
  /** Whether all its addresses end in .0, which then is a program's spelling and not a bit. */
  boolean isWrittenAsReals(Column column) {
    return writtenAsReals.contains(column);
  }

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
  }

  /** Says which columns hold something that is not used. */
  void reportUnused(List<Row> rows, Report report) {
    String unused =
        IntStream.range(0, headings.size())
            .filter(i -> !headings.get(i).isEmpty() && !columns.containsValue(i))
            .filter(i -> rows.stream().anyMatch(row -> !row.cell(i).isEmpty()))
            .mapToObj(i -> Texts.quote(Words.oneLine(headings.get(i))))
            .collect(joining(", "));
    if (!unused.isEmpty()) {
      report.note(
          location, "Not used: " + unused + ". --column ROLE=HEADING gives a column a meaning.");
    }
  }

  private void studyAddresses(Column column, List<Cell> cells, Report report) {
    List<Cell> numbers = cells.stream().filter(AddressNumber::startsOne).toList();
    if (numbers.size() > 1 && numbers.stream().allMatch(cell -> cell.text().matches("\\d+\\.0"))) {
      writtenAsReals.add(column);
    }
    groupsDigits |=
        cells.stream()
            .anyMatch(
                cell ->
                    GROUPED.matcher(cell.text()).matches()
                        && AddressNumber.parse(cell, false, false)
                            .filter(numeral -> numeral.last() < 0)
                            .isPresent());
    if (column == HEX || Words.fold(heading(column)).contains("hex")) {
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
                          + " and its column are read as decimal. If they are hex, give --column hex=HEADING."));
    }
  }

  /** An offset that keeps step with the address is another address, and no part of the value. */
  private boolean offsetFollowsAddress(List<Row> rows) {
    Set<Integer> offsets = new HashSet<>();
    Set<Integer> distances = new HashSet<>();
    for (Row row : rows) {
      Optional<AddressNumber> offset = AddressNumber.parse(cell(row, OFFSET), false, false);
      Optional<AddressNumber> address = WrittenAddress.numerals(this, row).stream().findFirst();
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
      int bits = type(row).map(DataType::bits).orElse(0);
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
