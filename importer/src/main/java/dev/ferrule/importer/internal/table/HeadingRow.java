package dev.ferrule.importer.internal.table;

import dev.ferrule.importer.internal.TableNames;
import dev.ferrule.tables.internal.Row;
import dev.ferrule.text.Location;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The headings of one table.
 *
 * @param height how many rows they take
 */
record HeadingRow(List<String> texts, Location location, int height) {
  private static final Pattern STARTS_WITH_NUMBER = Pattern.compile("\\d+([.,x].*)?");

  /** How far below its headings a table's first address may stand. */
  private static final int REACH = 30;

  /** The headings that start at this row, if it has one for an address that the rows bear out. */
  static Optional<HeadingRow> at(List<Row> rows, int index, ColumnOptions settings) {
    Row upper = rows.get(index);
    if (upper.texts().size() < 2 || holdsNumbers(upper)) {
      return Optional.empty();
    }
    HeadingRow single = new HeadingRow(upper.texts(), upper.location(), 1);
    if (index + 1 < rows.size() && continues(rows.get(index + 1))) {
      List<String> lower = rows.get(index + 1).texts();
      List<String> texts =
          IntStream.range(0, Math.max(upper.texts().size(), lower.size()))
              .mapToObj(i -> joined(upper.cell(i).text(), rows.get(index + 1).cell(i).text()))
              .toList();
      HeadingRow both = new HeadingRow(texts, upper.location(), 2);
      int meanings = ColumnHeadings.count(texts);
      if (meanings > ColumnHeadings.count(lower)
          && meanings >= ColumnHeadings.count(upper.texts())
          && both.leadsTable(rows, index, settings)) {
        return Optional.of(both);
      }
    }
    return single.leadsTable(rows, index, settings) ? Optional.of(single) : Optional.empty();
  }

  /** For a table whose address column the user gave by number. Its headings may be none. */
  static HeadingRow above(List<Row> rows, int first) {
    int width = rows.stream().mapToInt(row -> row.texts().size()).max().orElse(0);
    Row before = first > 0 ? rows.get(first - 1) : null;
    boolean headed = before != null && before.filledCells().size() > 1 && !holdsNumbers(before);
    List<String> texts =
        IntStream.range(0, width)
            .mapToObj(i -> headed && before != null ? before.cell(i).text() : "")
            .toList();
    return new HeadingRow(texts, rows.get(headed ? first - 1 : first).location(), headed ? 1 : 0);
  }

  static boolean holdsNumbers(Row row) {
    return row.texts().stream().anyMatch(text -> STARTS_WITH_NUMBER.matcher(text).matches());
  }

  /** Whether a row divides the merged cells above it, or holds the rest of their words. */
  private static boolean continues(Row lower) {
    List<Column> meanings =
        lower.texts().stream()
            .flatMap(text -> ColumnHeadings.meaning(text).stream())
            .map(ColumnHeadings.Meaning::column)
            .toList();
    // "Holding registers" with no other heading beside it is a section.
    boolean section =
        meanings.size() == 1 && TableNames.inProse(String.join(" ", lower.texts())).isPresent();
    return !holdsNumbers(lower)
        && !section
        && (meanings.size() > 1 || meanings.stream().anyMatch(Column::isAddress));
  }

  private static String joined(String upper, String lower) {
    String both = upper.equals(lower) ? upper : (upper + " " + lower).strip();
    return Stream.of(both, lower, upper)
        .filter(
            text ->
                ColumnHeadings.meaning(text).filter(ColumnHeadings.Meaning::isCertain).isPresent())
        .findFirst()
        .orElse(ColumnHeadings.meaning(both).isPresent() ? both : upper);
  }

  private boolean leadsTable(List<Row> rows, int index, ColumnOptions settings) {
    if (settings.namesOneOf(texts)) {
      return true;
    }
    List<Row> below = rows.subList(index + height, Math.min(rows.size(), index + height + REACH));
    boolean others = ColumnHeadings.count(texts) > 1;
    for (int i = 0; i < texts.size(); i++) {
      ColumnHeadings.Meaning meaning = ColumnHeadings.meaning(texts.get(i)).orElse(null);
      int column = i;
      if (meaning != null
          && (meaning.column().isAddress()
              ? others || meaning.isCertain()
              : others && (meaning.column() == Column.OFFSET || meaning.column() == Column.ID))
          && below.stream().anyMatch(row -> AddressNumber.startsOne(row.cell(column)))) {
        return true;
      }
    }
    return false;
  }
}
