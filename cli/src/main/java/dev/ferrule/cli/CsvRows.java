package dev.ferrule.cli;

import dev.ferrule.core.Value;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Comma-separated values under a header line. */
final class CsvRows extends Rows {
  private static final Pattern FORMULA = Pattern.compile("[=+\\-@\t\r].+", Pattern.DOTALL);

  CsvRows(List<String> columns, PrintWriter out) {
    super(columns, out);
    out.println(CSVFormat.RFC4180.format(columns.toArray()));
  }

  @Override
  void add(Map<String, Value> row) {
    out.println(
        CSVFormat.RFC4180.format(columns.stream().map(name -> cell(row.get(name))).toArray()));
  }

  /** A spreadsheet would run text that looks like a formula; an apostrophe keeps it text. */
  private static String cell(@Nullable Value value) {
    boolean formula = value instanceof Value.Text text && FORMULA.matcher(text.value()).matches();
    return (formula ? "'" : "") + Objects.toString(value, "");
  }
}
