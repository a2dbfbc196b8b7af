package dev.ferrule.schema.internal.importer;

import static java.util.stream.Collectors.joining;

import dev.ferrule.schema.internal.Table;
import dev.ferrule.tables.internal.Cell;
import dev.ferrule.tables.internal.Row;
import dev.ferrule.text.Location;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A row that has an address.
 *
 * @param continuation the rows below that only add to its codes and notes
 * @param section the title above it; empty if there is none
 * @param sectionTable what a title, a section or the sheet's name says of its table
 */
record Entry(
    Layout layout,
    Row row,
    List<Row> continuation,
    Place place,
    String section,
    @Nullable Table sectionTable) {
  private static final Pattern RESERVED =
      Words.pattern(
          "\\W*(reserved?|reserviert|res|unused|not used|spare|frei|nicht (belegt|benutzt|verwendet)|unbenutzt)[\\W\\d]*");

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
    return Stream.of(Column.NAME, Column.DESCRIPTION, Column.INFO)
        .filter(column -> !text(column).isEmpty())
        .findFirst()
        .orElse(Column.NAME);
  }

  String name() {
    return Words.oneLine(Words.withoutFootnote(text(nameColumn())));
  }

  boolean isReserved() {
    return RESERVED.matcher(name()).matches();
  }

  Optional<DataType> type() {
    return DataType.in(layout, row);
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
