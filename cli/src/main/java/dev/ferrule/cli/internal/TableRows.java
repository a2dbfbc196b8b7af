package dev.ferrule.cli.internal;

import dev.ferrule.core.Value;
import dev.ferrule.text.internal.Texts;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Aligned columns for people. Columns with nothing in them are left out. */
final class TableRows extends Rows {
  /** A longer cell pushes the rest of its own row aside instead of widening every row. */
  private static final int MAX_ALIGNED_WIDTH = 48;

  private final boolean colour;
  private final Map<String, Integer> widths = new HashMap<>();
  private final List<Map<String, String>> pending = new ArrayList<>();
  private int columnsInHeader;

  TableRows(List<String> columns, PrintWriter out, boolean colour) {
    super(columns, out);
    this.colour = colour;
  }

  @Override
  void add(Map<String, Value> row) {
    Map<String, String> cells = new HashMap<>();
    row.forEach(
        (name, value) -> {
          String text = Texts.printable(value.toString().replace('\n', ' '));
          if (!text.isEmpty()) {
            cells.put(name, text);
            widths.merge(
                name,
                Math.max(name.length(), Math.min(text.length(), MAX_ALIGNED_WIDTH)),
                Math::max);
          }
        });
    pending.add(cells);
  }

  @Override
  public void flush() {
    if (widths.size() > columnsInHeader) {
      columnsInHeader = widths.size();
      String header = line(name -> name.toUpperCase(Locale.ROOT));
      out.println(colour ? "\033[1m" + header + "\033[0m" : header);
    }
    pending.forEach(cells -> out.println(line(name -> cells.getOrDefault(name, ""))));
    pending.clear();
    super.flush();
  }

  private String line(UnaryOperator<String> cellOf) {
    StringBuilder line = new StringBuilder();
    for (String name : columns) {
      Integer width = widths.get(name);
      if (width != null) {
        String cell = cellOf.apply(name);
        line.append(cell).append(" ".repeat(Math.max(0, width - cell.length()) + 2));
      }
    }
    return line.toString().stripTrailing();
  }
}
