package dev.ferrule.importer.internal.tools;

import dev.ferrule.core.UsageException;
import dev.ferrule.importer.internal.ImportFile;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.tables.internal.Cell;
import dev.ferrule.tables.internal.Numbers;
import dev.ferrule.tables.internal.Row;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A table that a program wrote, whose headings are therefore known to the letter. */
final class ExportedTable {
  private static final int MAX_TITLE_ROWS = 10;

  private final Map<String, Integer> columns = new HashMap<>();
  private final List<Row> rows;
  private final int width;
  private final Numbers numbers;

  private ExportedTable(List<String> headings, List<Row> rows, List<String> numeric) {
    for (int i = 0; i < headings.size(); i++) {
      columns.putIfAbsent(key(headings.get(i)), i);
    }
    this.rows = rows;
    this.width = headings.size();
    this.numbers =
        new Numbers(
            rows.stream()
                .flatMap(row -> numeric.stream().map(heading -> cell(row, heading)))
                .toList());
  }

  /**
   * The table under the first row that has all these headings, in lower case and without spaces.
   *
   * @param numeric the headings of the columns that may hold fractions
   */
  static Optional<ExportedTable> in(
      ImportFile source, List<String> required, List<String> numeric) {
    List<Row> rows = source.sheets().isEmpty() ? List.of() : source.sheets().get(0).rows();
    return IntStream.range(0, Math.min(rows.size(), MAX_TITLE_ROWS))
        .filter(
            i ->
                rows.get(i).texts().stream().map(ExportedTable::key).toList().containsAll(required))
        .mapToObj(
            i ->
                new ExportedTable(
                    rows.get(i).texts(),
                    rows.subList(i + 1, rows.size()).stream()
                        .filter(
                            row ->
                                row.filledCells().size() > 1
                                    && !row.texts().equals(rows.get(i).texts()))
                        .toList(),
                    numeric))
        .findFirst();
  }

  List<Row> rows() {
    return rows;
  }

  boolean has(String heading) {
    return columns.containsKey(heading);
  }

  String text(Row row, String heading) {
    return cell(row, heading).text();
  }

  BigDecimal number(Row row, String heading, long otherwise) {
    return Words.meant(text(row, heading)).isEmpty()
        ? BigDecimal.valueOf(otherwise)
        : numbers.parse(cell(row, heading));
  }

  /** A whole number of up to six digits. */
  int whole(Row row, String heading) {
    String text = text(row, heading).replaceFirst("[.,]0$", "");
    if (!text.matches("\\d{1,6}")) {
      throw new UsageException(
          "Its " + heading + ", " + Texts.quote(text) + ", is no whole number.");
    }
    return Integer.parseInt(text);
  }

  /** Refuses a row with text beyond the last heading. */
  void requireAligned(Row row) {
    if (row.texts().size() > width) {
      throw new UsageException(
          "It has more cells than there are headings, so they stand under the wrong ones.");
    }
  }

  private Cell cell(Row row, String heading) {
    Integer column = columns.get(heading);
    return column == null ? new Cell("", false, row.location()) : row.cell(column);
  }

  private static String key(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("\\s|(?<=\\p{L})_", "");
  }
}
