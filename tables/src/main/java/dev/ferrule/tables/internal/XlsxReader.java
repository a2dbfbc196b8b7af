package dev.ferrule.tables.internal;

import dev.ferrule.text.InvalidFileException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Reads a workbook's sheets. */
final class XlsxReader {

  private final String file;
  private final TableLimits limits;
  private final boolean percentAsShown;

  private XlsxReader(String file, boolean percentAsShown) {
    this.percentAsShown = percentAsShown;
    this.file = file;
    this.limits = new TableLimits(file);
  }

  static List<Sheet> read(String file, byte[] bytes, boolean percentAsShown) {
    try {
      return new XlsxReader(file, percentAsShown).sheets(bytes);
    } catch (InvalidFileException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library reports damage through many kinds of unchecked exception.
      throw new InvalidFileException(
          file + ": the workbook is damaged or incomplete. Copy or save it again.", e);
    }
  }

  private List<Sheet> sheets(byte[] bytes) throws IOException {
    XlsxLimitCheck survey = new XlsxLimitCheck(file, bytes, limits);
    ReadingOptions options = new ReadingOptions(survey.hasStyles(), true);
    List<Sheet> sheets = new ArrayList<>();
    try (var workbook = new ReadableWorkbook(new ByteArrayInputStream(bytes), options)) {
      List<org.dhatim.fastexcel.reader.Sheet> stored = workbook.getSheets().toList();
      limits.check(stored.size(), TableLimits.MAX_SHEETS, "sheets");
      for (var sheet : stored) {
        SheetBuilder grid = new SheetBuilder(file, limits);
        try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
          rows.forEachOrdered(row -> add(row, survey, grid));
        }
        survey
            .merges(sheet.getId())
            .forEach(
                merge ->
                    grid.fillDown(merge.getFirstRow(), merge.getLastRow(), merge.getFirstColumn()));
        boolean hidden = sheet.getVisibility() != SheetVisibility.VISIBLE;
        sheets.add(grid.toSheet(sheet.getName(), hidden));
      }
    }
    return sheets;
  }

  private void add(org.dhatim.fastexcel.reader.Row row, XlsxLimitCheck survey, SheetBuilder grid) {
    List<String> texts = new ArrayList<>();
    BitSet numeric = new BitSet();
    int index = 0;
    for (var cell : row) {
      String text = "";
      if (cell != null) {
        boolean percent = percentAsShown && XlsxCells.isPercentage(cell);
        index = cell.getAddress().getRow();
        numeric.set(texts.size(), XlsxCells.isNumber(cell) && !percent);
        text =
            percent
                ? SheetBuilder.shown((BigDecimal) cell.getValue(), true)
                : XlsxCells.text(cell, survey.hasTextResults());
      }
      texts.add(limits.admitText(text));
    }
    grid.add(index, texts, numeric);
  }
}
