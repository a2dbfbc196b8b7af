package dev.ferrule.importer.internal.table;

import static java.util.stream.Collectors.joining;

import dev.ferrule.importer.internal.DataType;
import dev.ferrule.importer.internal.TableNames;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.tables.internal.Cell;
import dev.ferrule.tables.internal.Row;
import dev.ferrule.text.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row that has an address, with what its neighbouring rows add to it. */
final class RegisterRow {
  private static final Pattern RESERVED =
      Words.pattern(
          "\\W*(reserved?|reserviert|res|unused|not used|spare|frei|nicht (belegt|benutzt|verwendet)|unbenutzt|保留|预留)( for future?( use)?)?[\\W\\d]*");

  /** Where a row's words stand. */
  static final List<Column> PROSE =
      List.of(Column.NAME, Column.OTHER_NAME, Column.DESCRIPTION, Column.INFO, Column.NOTES);

  private static final int LONG_NAME = 80;

  private final TableLayout layout;
  private final Row row;
  private final WrittenAddress place;
  private final @Nullable Table sectionTable;

  /** The rows below that only add to its codes and notes. */
  final List<Row> continuation = new ArrayList<>();

  /** What reading the table as a whole has made doubtful. */
  final List<String> doubts = new ArrayList<>();

  /** The title above it; empty if there is none. */
  String section;

  /** How far the next row's address lies after its own; 0 if that tells nothing. */
  int gap;

  /** Set if the next row is the other half of its value. */
  WordPairs.@Nullable Whole whole;

  /** Whether it has fewer cells than the other rows. */
  boolean isShort;

  /** {@code sectionTable} is what a title, a section or the sheet's name says of its table. */
  RegisterRow(
      TableLayout layout,
      Row row,
      WrittenAddress place,
      String section,
      @Nullable Table sectionTable) {
    this.layout = layout;
    this.row = row;
    this.place = place;
    this.section = section;
    this.sectionTable = sectionTable;
  }

  TableLayout layout() {
    return layout;
  }

  Row row() {
    return row;
  }

  WrittenAddress place() {
    return place;
  }

  /** All of its words, a column on each line. */
  String prose() {
    return Stream.concat(PROSE.stream(), Stream.of(Column.RANGE, Column.CODES))
        .map(this::wholeText)
        .filter(text -> !text.isEmpty())
        .collect(joining("\n"));
  }

  Cell cell(Column column) {
    return layout.cell(row, column);
  }

  /** A cell's text; empty for a dash and the like. */
  String text(Column column) {
    return Words.meant(cell(column).text());
  }

  /** A cell's text with that of the rows that continue it. */
  String wholeText(Column column) {
    return Stream.concat(Stream.of(row), continuation.stream())
        .map(part -> Words.meant(layout.cell(part, column).text()))
        .filter(text -> !text.isEmpty())
        .distinct()
        .collect(joining("\n"));
  }

  Column nameColumn() {
    return Stream.of(Column.NAME, Column.OTHER_NAME, Column.DESCRIPTION, Column.INFO)
        .filter(column -> !text(column).isEmpty())
        .findFirst()
        .orElse(Column.NAME);
  }

  String name() {
    String text = text(nameColumn());
    // Under a name, a cell may go on to explain it.
    String first = text.length() > LONG_NAME ? text.lines().findFirst().orElse("") : text;
    return whole != null ? whole.name() : Words.oneLine(withoutFootnote(first));
  }

  /** Drops a footnote mark from a name, but not an index such as the [1] in Voltage[1]. */
  private static String withoutFootnote(String name) {
    return name.matches("(?s).*\\S\\[\\d]") ? name : Words.withoutFootnote(name);
  }

  boolean isReserved() {
    return RESERVED.matcher(name()).matches();
  }

  Optional<DataType> type() {
    return layout.type(row);
  }

  /** The table that the row's own cells name. */
  Optional<Table> ownTable() {
    String table = text(Column.TABLE);
    return Optional.ofNullable(place.numeral().table())
        .or(() -> TableNames.inCell(table))
        .or(() -> TableNames.inProse(table))
        .or(() -> TableNames.inCell(text(Column.TYPE)))
        .or(() -> TableNames.inCell(text(Column.FUNCTION)))
        .or(() -> TableNames.ofFunctions(text(Column.FUNCTION)))
        // A lone 3 may be the function that reads holding registers, or the digit of input
        // registers.
        .or(() -> table.length() > 1 ? TableNames.ofFunctions(table) : Optional.empty());
  }

  Optional<Table> table() {
    return ownTable().or(() -> Optional.ofNullable(sectionTable));
  }

  Location location() {
    return row.location();
  }
}
