package dev.ferrule.cli.internal;

import dev.ferrule.core.Value;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows of data in the format that the user chose. */
public abstract sealed class Rows permits TableRows, JsonRows, CsvRows {
  final List<String> columns;
  final PrintWriter out;

  Rows(List<String> columns, PrintWriter out) {
    this.columns = columns;
    this.out = out;
  }

  /**
   * Adds a row: a cell for each column, as {@link Value#from} takes it. A null cell is blank, and
   * in JSON is left out.
   */
  public final void add(@Nullable Object... cells) {
    Map<String, Value> row = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      Object cell = cells[i];
      if (cell != null) {
        row.put(columns.get(i), Value.from(cell));
      }
    }
    add(row);
  }

  /** Prints what was added. A table is aligned as a whole, so nothing shows before this. */
  public void flush() {
    out.flush();
  }

  abstract void add(Map<String, Value> row);
}
