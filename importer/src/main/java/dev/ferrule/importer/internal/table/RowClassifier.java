package dev.ferrule.importer.internal.table;

import static java.util.stream.Collectors.joining;

import dev.ferrule.core.UsageException;
import dev.ferrule.importer.internal.Importer;
import dev.ferrule.importer.internal.Report;
import dev.ferrule.importer.internal.TableNames;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.tables.internal.Cell;
import dev.ferrule.tables.internal.Row;
import dev.ferrule.tables.internal.Sheet;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sorts a file's rows into headings, remarks and the entries that have an address. */
final class RowClassifier {
  private static final int MAX_CELL_LENGTH = 20_000;
  private static final int MAX_SECTION_LENGTH = 70;
  private static final int MAX_COLUMNS_SHOWN = 40;
  private static final Pattern FOOTNOTE =
      Words.pattern("^(\\(\\d+\\)|\\d\\)|\\[\\d+]|[*†¹²³#]|(notes?|hinweis|anmerkung)\\b)|=|\\.$");
  private static final List<Column> CONTINUED =
      List.of(Column.CODES, Column.RANGE, Column.NOTES, Column.INFO, Column.FORMAT);

  private record Lack(Column role, List<String> headings, List<Row> rows) {}

  private final List<RegisterRow> entries = new ArrayList<>();
  private final List<Remark> remarks = new ArrayList<>();
  private final List<List<String>> headings = new ArrayList<>();
  private final ColumnOptions settings;
  private final Report report;
  private String title = "";
  private boolean foundTable;

  /** What comes nearest to a table, and the role that it lacks. */
  private @Nullable Lack lack;

  private String section = "";
  private @Nullable Table table;

  RowClassifier(List<Sheet> sheets, ColumnOptions settings, Report report) {
    this.settings = settings;
    this.report = report;
    for (Sheet sheet : sheets) {
      if (!sheet.hidden()) {
        read(sheet);
      } else if (!sheet.rows().isEmpty()) {
        report.note(
            sheet.rows().get(0).location(),
            "This sheet is hidden, and left out. --sheet reads it.");
      }
    }
  }

  List<RegisterRow> entries() {
    return entries;
  }

  List<Remark> remarks() {
    return remarks;
  }

  /** The first line above the headings; empty if there is none. */
  String title() {
    return title;
  }

  /** Refuses a file with no table, or without a column that the user named. */
  void requireTable(String file) {
    Optional<String> missing = settings.missingFrom(headings);
    if (foundTable && missing.isEmpty()) {
      return;
    } else if (foundTable && !entries.isEmpty()) {
      RegisterRow first = entries.get(0);
      throw refusal(
          file,
          "There is no column "
              + Texts.quote(missing.orElseThrow())
              + ". Give --column one of these headings or numbers.",
          first.layout().headings(),
          List.of(first.row()));
    } else if (lack == null) {
      throw new InvalidFileException(file + ": there is no table of registers in it.");
    }
    String role = ColumnOptions.roleOf(lack.role());
    throw refusal(
        file,
        "No column is known to hold the %s. Say which does with --column %s=NUMBER, and likewise for name, type, scale, unit and access."
            .formatted(role, role),
        lack.headings(),
        lack.rows());
  }

  private static InvalidFileException refusal(
      String file, String problem, List<String> headings, List<Row> rows) {
    int width =
        Math.max(
            headings.size(), rows.stream().mapToInt(row -> row.texts().size()).max().orElse(0));
    StringBuilder message = new StringBuilder(file + ": " + problem + " The columns are:");
    for (int i = 0; i < Math.min(width, MAX_COLUMNS_SHOWN); i++) {
      int column = i;
      String heading =
          i < headings.size() && !headings.get(i).isEmpty()
              ? " " + Texts.quote(Words.oneLine(headings.get(i)))
              : "";
      String sample =
          rows.stream()
              .map(row -> row.cell(column).text())
              .filter(text -> !text.isEmpty())
              .distinct()
              .limit(3)
              .map(text -> Texts.clip(Words.oneLine(text), 30))
              .collect(joining(" | "));
      message.append("\n").append(Texts.printable("  " + (i + 1) + heading + ": " + sample));
    }
    return new InvalidFileException(message.toString());
  }

  /** A sheet may hold several tables, each under headings of its own. */
  private void read(Sheet sheet) {
    section =
        sheet.name().matches("(?i)(sheet|tabelle|table|feuil|blad|hoja|foglio) ?\\d*")
            ? ""
            : sheet.name();
    table = TableNames.inProse(sheet.name()).orElse(null);
    List<Row> rows = sheet.rows().stream().filter(this::isReadable).toList();
    NavigableMap<Integer, HeadingRow> starts = findHeadings(rows);
    rows.subList(0, starts.isEmpty() ? rows.size() : starts.firstKey()).forEach(this::readTitle);
    starts.forEach(
        (index, heading) ->
            readTable(
                sheet,
                heading,
                rows.subList(
                    index + heading.height(),
                    Objects.requireNonNullElse(starts.higherKey(index), rows.size()))));
    if (starts.isEmpty() && !rows.isEmpty()) {
      report.note(
          rows.get(0).location(), "This sheet has no heading for an address, and gives no values.");
      int first =
          IntStream.range(0, rows.size())
              .filter(i -> HeadingRow.holdsNumbers(rows.get(i)))
              .findFirst()
              .orElse(0);
      noteLack(
          new Lack(
              Column.ADDRESS,
              HeadingRow.above(rows, first).texts(),
              rows.subList(first, rows.size())));
    }
  }

  private NavigableMap<Integer, HeadingRow> findHeadings(List<Row> rows) {
    NavigableMap<Integer, HeadingRow> starts = new TreeMap<>();
    int i = 0;
    while (i < rows.size()) {
      HeadingRow heading = HeadingRow.at(rows, i, settings).orElse(null);
      if (heading != null) {
        starts.put(i, heading);
      }
      i += heading == null ? 1 : heading.height();
    }
    int addresses = settings.addressNumber().orElse(-1);
    if (starts.isEmpty() && addresses >= 0) {
      IntStream.range(0, rows.size())
          .filter(
              first ->
                  AddressNumber.parse(rows.get(first).cell(addresses), false, false).isPresent()
                      || rows.get(first).cell(addresses).text().matches("\\d\\p{XDigit}+"))
          .findFirst()
          .ifPresent(
              first -> {
                HeadingRow heading = HeadingRow.above(rows, first);
                starts.put(first - heading.height(), heading);
              });
    }
    return starts;
  }

  private void noteLack(Lack found) {
    if (lack == null || found.rows().size() > lack.rows().size()) {
      lack = found;
    }
  }

  private boolean isReadable(Row row) {
    boolean fits = row.texts().stream().allMatch(text -> text.length() <= MAX_CELL_LENGTH);
    if (!fits) {
      report.skip(row.location(), "A cell has more than " + MAX_CELL_LENGTH + " characters.");
    }
    return fits;
  }

  private void readTable(Sheet sheet, HeadingRow heading, List<Row> rows) {
    TableLayout layout = new TableLayout(heading, rows, settings, report);
    headings.add(heading.texts());
    Optional<Column> missing = layout.missing();
    if (missing.isPresent()) {
      report.note(
          heading.location(),
          "This table has no column for the "
              + ColumnOptions.roleOf(missing.get())
              + ", and gives no values.");
      noteLack(new Lack(missing.get(), heading.texts(), rows));
      return;
    }
    foundTable = true;
    layout.study(rows, report);
    remarks.add(layout.asRemark());
    table = TableNames.inProse(layout.heading(Column.REGISTER)).orElse(table);
    List<RegisterRow> found =
        readRows(layout, rows, new StrayCommas(sheet.separator(), layout, rows));
    AddressGaps.measure(found);
    List<RegisterRow> values = WordPairs.join(found, report);
    BlockColumn.assign(layout, values, report);
    layout.reportUnused(rows, report);
    entries.addAll(values);
  }

  private List<RegisterRow> readRows(TableLayout layout, List<Row> rows, StrayCommas commas) {
    List<RegisterRow> found = new ArrayList<>();
    RegisterRow above = null;
    int further = 0;
    for (Row given : rows) {
      Row row;
      try {
        row = commas.mend(given);
      } catch (UsageException e) {
        report.skip(given.location(), String.valueOf(e.getMessage()));
        above = null;
        continue;
      }
      Optional<WrittenAddress> place = WrittenAddress.in(layout, row);
      if (above != null && continues(above, row)) {
        above.continuation.add(row);
      } else if (above != null
          && place.isPresent()
          && isFurtherRegister(above, row, place.get(), further + 1)) {
        further++;
      } else if (place.isPresent() && row.filledCells().size() > 1) {
        further = 0;
        above = new RegisterRow(layout, row, place.get(), section, table);
        above.isShort = commas.isShort(row);
        if (row != given) {
          above.doubts.add("A separator in its text had moved its cells, and they were put back.");
        }
        found.add(above);
        if (entries.size() + found.size() > Schema.MAX_FIELDS) {
          throw Importer.tooMany(row.location());
        }
      } else if (above == null || place.isEmpty()) {
        // A row with nothing but an address is a further register of the value above it.
        above = null;
        readOther(layout, row);
      }
    }
    return found;
  }

  /** A value's cells may be merged over a row for each of its registers. */
  private static boolean isFurtherRegister(
      RegisterRow above, Row row, WrittenAddress place, int distance) {
    TableLayout layout = above.layout();
    return place.numeral().number() == above.place().numeral().number() + distance
        && above
            .type()
            .filter(type -> type.kind().isText() || distance < type.registers())
            .isPresent()
        && Stream.of(Column.values())
            .filter(column -> !column.isAddress())
            .allMatch(column -> layout.cell(row, column).text().equals(above.cell(column).text()));
  }

  private void readTitle(Row row) {
    Remark remark = Remark.of(row);
    remarks.add(remark);
    title = title.isEmpty() && !foundTable ? remark.text() : title;
    table = TableNames.inProse(remark.text()).orElse(table);
  }

  /** Whether the row only adds codes or notes. Merged cells repeat what is above them. */
  private static boolean continues(RegisterRow above, Row row) {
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

  private void readOther(TableLayout layout, Row row) {
    Remark remark = Remark.of(row);
    String text = remark.text();
    long cells = row.filledCells().stream().map(Cell::text).distinct().count();
    if (text.matches("(?i)[\\d\\W]*(reserve|not used|unused).*")) {
      report.note(row.location(), "Reserved rows are left out.");
      return;
    } else if (cells > 2
        || (cells > 1 && layout.type(row).isPresent())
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
