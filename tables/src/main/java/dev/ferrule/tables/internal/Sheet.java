package dev.ferrule.tables.internal;

import java.util.List;

/**
 * One sheet of a workbook, or a whole CSV file.
 *
 * @param name empty for CSV
 * @param separator what divides the cells of a CSV file; empty for XLSX
 * @param rows those that are not blank
 */
public record Sheet(String name, boolean hidden, String separator, List<Row> rows) {
  public Sheet {
    rows = List.copyOf(rows);
  }
}
