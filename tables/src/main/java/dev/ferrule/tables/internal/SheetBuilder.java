package dev.ferrule.tables.internal;

import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Collects the cells of one sheet of a workbook, within the limits of its file. */
public final class SheetBuilder {
  private static final int EXCERPT_CHARACTERS = 60;

  private record Line(List<String> texts, BitSet numeric) {}

  private final String file;
  private final TableLimits limits;
  private final NavigableMap<Integer, Line> lines = new TreeMap<>();

  public SheetBuilder(String file, TableLimits limits) {
    this.file = file;
    this.limits = limits;
  }

  /** A number as a spreadsheet shows it, with 15 digits. A share is shown in percent. */
  public static String shown(BigDecimal stored, boolean inPercent) {
    return XlsxCells.number(inPercent ? stored.movePointRight(2) : stored) + (inPercent ? "%" : "");
  }

  /** Adds a row, counted from 0, whose texts have passed {@link TableLimits#admitText}. */
  public void add(int index, List<String> texts, BitSet numeric) {
    List<String> used = limits.admitRow(texts);
    if (!used.isEmpty() && lines.put(index, new Line(new ArrayList<>(used), numeric)) != null) {
      throw new IllegalStateException("Row " + (index + 1) + " is stored twice");
    }
  }

  /** A cell merged over several rows is stored in the first, but speaks for them all. */
  public void fillDown(int firstRow, int lastRow, int column) {
    Line top = lines.get(firstRow);
    if (top == null || column >= top.texts().size()) {
      return;
    }
    for (Line line : lines.subMap(firstRow, false, lastRow, true).values()) {
      limits.admitMergedCell();
      while (line.texts().size() <= column) {
        limits.admitMergedCell();
        line.texts().add("");
      }
      line.texts().set(column, top.texts().get(column));
      line.numeric().set(column, top.numeric().get(column));
    }
  }

  /**
   * Builds the sheet. Errors need a line and a column, so each row gets a line of text with one
   * letter for each column, and then the cells: {@code ABC Pump | Q0.1 | Bool}.
   */
  public Sheet toSheet(String sheet, boolean hidden) {
    int width = lines.values().stream().mapToInt(line -> line.texts().size()).max().orElse(0);
    limits.admitSpan(lines.isEmpty() ? 0 : lines.lastKey() + 1L);
    limits.check(
        (long) width * lines.size(), TableLimits.MAX_CELLS * 4L, "cells, empty ones included");
    String letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ".repeat(width / 26 + 1).substring(0, width);
    StringBuilder picture = new StringBuilder();
    int previous = 0;
    for (var entry : lines.entrySet()) {
      picture.append("\n".repeat(entry.getKey() - previous)).append(letters).append("  ");
      picture.append(excerpt(entry.getValue().texts()));
      previous = entry.getKey();
    }
    SourceFile source =
        SourceFile.of(file + "[" + Texts.printable(sheet) + "]", picture.toString());
    List<Row> rows = new ArrayList<>();
    lines.forEach(
        (index, line) -> {
          int start = source.at(index + 1, 1).offset();
          rows.add(
              new Row(
                  line.texts(), line.numeric(), width, source, i -> start + Math.min(i, width)));
        });
    return new Sheet(sheet, hidden, "", rows);
  }

  private static String excerpt(List<String> texts) {
    List<String> clipped = texts.stream().map(t -> Texts.clip(t, EXCERPT_CHARACTERS)).toList();
    return Texts.clip(String.join(" | ", clipped), EXCERPT_CHARACTERS).replace('\n', ' ');
  }
}
