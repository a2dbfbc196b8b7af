package dev.ferrule.importer.internal.files;

import dev.ferrule.tables.internal.Sheet;
import dev.ferrule.tables.internal.SheetBuilder;
import dev.ferrule.tables.internal.TableLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.SheetVisibility;

/** Reads a workbook of Excel 97 to 2003. */
final class XlsReader {
  /** The library holds all cells at once, in some fifteen times the size of the file. */
  private static final int MAX_BYTES = 8 * 1024 * 1024;

  private XlsReader() {}

  static List<Sheet> read(String name, byte[] bytes) {
    TableLimits limits = new TableLimits(name);
    limits.check(bytes.length, MAX_BYTES, "bytes for an .xls workbook");
    try (HSSFWorkbook book = new HSSFWorkbook(new ByteArrayInputStream(bytes), false)) {
      limits.check(book.getNumberOfSheets(), TableLimits.MAX_SHEETS, "sheets");
      List<Sheet> sheets = new ArrayList<>();
      for (int i = 0; i < book.getNumberOfSheets(); i++) {
        HSSFSheet sheet = book.getSheetAt(i);
        SheetBuilder grid = new SheetBuilder(name, limits);
        sheet.forEach(row -> add(row, grid, limits));
        sheet
            .getMergedRegions()
            .forEach(
                merge ->
                    grid.fillDown(merge.getFirstRow(), merge.getLastRow(), merge.getFirstColumn()));
        sheets.add(
            grid.toSheet(
                sheet.getSheetName(), book.getSheetVisibility(i) != SheetVisibility.VISIBLE));
      }
      return sheets;
    } catch (IOException | RuntimeException e) {
      // The library reports damage through many kinds of unchecked exception.
      throw Sheets.damaged(name, e);
    }
  }

  private static void add(Row row, SheetBuilder grid, TableLimits limits) {
    List<String> texts = new ArrayList<>();
    BitSet numeric = new BitSet();
    for (int column = 0; column < row.getLastCellNum(); column++) {
      Cell cell = row.getCell(column);
      CellType type = cell == null ? CellType.BLANK : cell.getCellType();
      String text =
          switch (type == CellType.FORMULA ? cell.getCachedFormulaResultType() : type) {
            case STRING -> cell.getStringCellValue();
            case BOOLEAN -> cell.getBooleanCellValue() ? "TRUE" : "FALSE";
            case ERROR -> "#ERROR";
            case NUMERIC -> {
              if (DateUtil.isCellDateFormatted(cell)) {
                yield cell.getLocalDateTimeCellValue().toString();
              }
              boolean percent =
                  String.valueOf(cell.getCellStyle().getDataFormatString())
                      .matches("[^\"\\\\]*%.*");
              numeric.set(column, !percent);
              yield SheetBuilder.shown(BigDecimal.valueOf(cell.getNumericCellValue()), percent);
            }
            default -> "";
          };
      texts.add(limits.admitText(text));
    }
    grid.add(row.getRowNum(), texts, numeric);
  }
}
