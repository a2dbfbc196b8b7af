package dev.ferrule.cli.internal;

import dev.ferrule.core.Value;
import dev.ferrule.text.internal.Texts;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Comma-separated values under a header line. */
final class CsvRows extends Rows {

  CsvRows(List<String> columns, PrintWriter out) {
    super(columns, out);
    out.println(CSVFormat.RFC4180.format(columns.toArray()));
  }

  @Override
  void add(Map<String, Value> row) {
    out.println(
        CSVFormat.RFC4180.format(columns.stream().map(name -> cell(row.get(name))).toArray()));
  }

  private static String cell(@Nullable Value value) {
    return value instanceof Value.Text text
        ? Texts.notAFormula(text.value())
        : Objects.toString(value, "");
  }
}
