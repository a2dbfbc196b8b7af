package dev.ferrule.schema.internal.importer;

import dev.ferrule.schema.internal.Table;
import dev.ferrule.tables.internal.Cell;
import dev.ferrule.tables.internal.Row;
import dev.ferrule.tables.internal.Sheet;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sorts a file's rows into headings, remarks and the entries that have an address. */
final class Survey {
  private static final int MAX_CELL_LENGTH = 20_000;
  private static final int MAX_SECTION_LENGTH = 70;
  private static final Pattern FOOTNOTE =
      Words.pattern("^(\\(\\d+\\)|\\d\\)|\\[\\d+]|[*†¹²³#]|(notes?|hinweis|anmerkung)\\b)|=|\\.$");
  private static final List<Column> CONTINUED =
      List.of(Column.CODES, Column.RANGE, Column.NOTES, Column.INFO);

  private final List<Entry> entries = new ArrayList<>();
  private final List<Remark> remarks = new ArrayList<>();
  private final Report report;
  private String title = "";
  private boolean foundHeadings;
  private String section = "";
  private @Nullable Table table;

  Survey(List<Sheet> sheets, Report report) {
    this.report = report;
    for (Sheet sheet : sheets) {
      if (!sheet.hidden()) {
        read(sheet);
      } else if (!sheet.rows().isEmpty()) {
        report.doubt(sheet.rows().get(0).location(), "This sheet is hidden, and left out.");
      }
    }
  }

  List<Entry> entries() {
    return entries;
  }

  List<Remark> remarks() {
    return remarks;
  }

  /** The first line above the headings; empty if there is none. */
  String title() {
    return title;
  }

  boolean foundHeadings() {
    return foundHeadings;
  }

  /** A sheet may hold several tables, each under headings of its own. */
  private void read(Sheet sheet) {
    section = sheet.name().matches("(?i)(sheet|tabelle|table) ?\\d*") ? "" : sheet.name();
    table = TableNames.inProse(sheet.name()).orElse(null);
    List<Row> rows = sheet.rows().stream().filter(this::isReadable).toList();
    Layout layout = null;
    int start = 0;
    for (int i = 0; i < rows.size(); i++) {
      Optional<Layout> single = Layout.of(rows.get(i));
      Optional<Layout> both =
          i + 1 < rows.size() ? twoRows(rows.get(i), rows.get(i + 1), single) : Optional.empty();
      if (single.isPresent() || both.isPresent()) {
        readPart(layout, rows.subList(start, i));
        layout = both.or(() -> single).orElseThrow();
        i += both.isPresent() ? 1 : 0;
        start = i + 1;
      }
    }
    readPart(layout, rows.subList(start, rows.size()));
    if (layout == null && !rows.isEmpty()) {
      report.doubt(
          rows.get(0).location(),
          "This sheet has no headings for an address and a name, and gives no values.");
    }
  }

  private static Optional<Layout> twoRows(Row upper, Row lower, Optional<Layout> upperAlone) {
    int alone =
        Math.max(
            upperAlone.map(Layout::size).orElse(0), Layout.of(lower).map(Layout::size).orElse(0));
    return Layout.of(upper, lower).filter(both -> both.size() > alone);
  }

  private boolean isReadable(Row row) {
    boolean fits = row.texts().stream().allMatch(text -> text.length() <= MAX_CELL_LENGTH);
    if (!fits) {
      report.skip(row.location(), "A cell has more than " + MAX_CELL_LENGTH + " characters.");
    }
    return fits;
  }

  private void readPart(@Nullable Layout layout, List<Row> rows) {
    if (layout == null) {
      rows.forEach(this::readTitle);
      return;
    }
    foundHeadings = true;
    layout.study(rows, report);
    remarks.add(layout.asRemark());
    table = TableNames.inProse(layout.heading(Column.REGISTER)).orElse(table);
    Entry above = null;
    for (Row row : rows) {
      Optional<Place> place = Place.in(layout, row).filter(found -> row.filledCells().size() > 1);
      if (above != null && continues(above, row)) {
        above.continuation().add(row);
      } else if (place.isPresent()) {
        above = new Entry(layout, row, new ArrayList<>(), place.get(), section, table);
        entries.add(above);
      } else {
        above = null;
        readOther(layout, row);
      }
    }
  }

  private void readTitle(Row row) {
    Remark remark = Remark.of(row);
    remarks.add(remark);
    title = title.isEmpty() && !foundHeadings ? remark.text() : title;
    table = TableNames.inProse(remark.text()).orElse(table);
  }

  /** Whether the row only adds codes or notes. Merged cells repeat what is above them. */
  private static boolean continues(Entry above, Row row) {
    List<Cell> added =
        CONTINUED.stream()
            .filter(column -> column != above.nameColumn())
            .map(column -> above.layout().cell(row, column))
            .filter(cell -> !cell.isEmpty())
            .toList();
    return !added.isEmpty()
        && IntStream.range(0, row.texts().size())
            .allMatch(
                i ->
                    row.cell(i).isEmpty()
                        || added.contains(row.cell(i))
                        || row.cell(i).text().equals(above.row().cell(i).text()));
  }

  private void readOther(Layout layout, Row row) {
    Remark remark = Remark.of(row);
    String text = remark.text();
    long cells = row.filledCells().stream().map(Cell::text).distinct().count();
    if (cells > 2
        || (cells > 1 && DataType.in(layout, row).isPresent())
        || text.matches("\\d[\\w.]*(, .*)?")) {
      report.skip(
          row.location(),
          Texts.quote(text)
              + " has no usable address and name. Write an address like 100, 0x0064 or 40101.");
      return;
    }
    remarks.add(remark);
    if (FOOTNOTE.matcher(text).find() || text.length() > MAX_SECTION_LENGTH) {
      report.note(row.location(), Texts.quote(text) + " is read as a remark.");
      table =
          text.matches("(?i)(input|holding|discrete|coil).*")
              ? TableNames.inProse(text).orElse(table)
              : table;
    } else {
      section = text;
      table = TableNames.inProse(text).orElse(table);
      report.note(row.location(), Texts.quote(text) + " has no address, and is read as a section.");
    }
  }
}
