package dev.ferrule.importer.internal.files;

import com.github.miachm.sods.OfficePercentage;
import com.github.miachm.sods.Range;
import com.github.miachm.sods.SpreadSheet;
import dev.ferrule.tables.internal.Sheet;
import dev.ferrule.tables.internal.SheetBuilder;
import dev.ferrule.tables.internal.TableLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads an OpenDocument spreadsheet, as LibreOffice saves it. */
final class OdsReader {
  private static final int MAX_UNPACKED_BYTES = 64 * 1024 * 1024;
  private static final int MAX_STORED_CELLS = 1_000_000;

  /** A longer run of alike rows or cells is padding, which the library passes over. */
  private static final int LONGEST_RUN = 1000;

  private static final String TABLE = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
  private static final String OFFICE = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";

  private OdsReader() {}

  static List<Sheet> read(String name, byte[] bytes) {
    TableLimits limits = new TableLimits(name);
    try {
      measure(bytes, limits);
      SpreadSheet book = new SpreadSheet(new ByteArrayInputStream(bytes));
      limits.check(book.getNumSheets(), TableLimits.MAX_SHEETS, "sheets");
      List<Sheet> sheets = new ArrayList<>();
      for (var sheet : book.getSheets()) {
        SheetBuilder grid = new SheetBuilder(name, limits);
        int columns = Math.min(sheet.getMaxColumns(), TableLimits.MAX_COLUMNS + 1);
        for (int row = 0; columns > 0 && row < sheet.getMaxRows(); row++) {
          add(sheet.getRange(row, 0, 1, columns), grid, limits);
        }
        sheets.add(grid.toSheet(sheet.getName(), sheet.isHidden()));
      }
      return sheets;
    } catch (IOException | XMLStreamException | RuntimeException e) {
      throw Sheets.damaged(name, e);
    }
  }

  private static void add(Range row, SheetBuilder grid, TableLimits limits) {
    List<String> texts = new ArrayList<>();
    BitSet numeric = new BitSet();
    for (int column = 0; column < row.getNumColumns(); column++) {
      Range cell = row.getCell(0, column);
      // A merged cell speaks for the rows below it, but not for the columns beside it.
      boolean beside = cell.isPartOfMerge() && cell.getMergedCells()[0].getColumn() != column;
      Object value = beside ? null : cell.getValue();
      String text = Objects.toString(value, "");
      if (value instanceof Double number) {
        numeric.set(column);
        text = SheetBuilder.shown(BigDecimal.valueOf(number), false);
      } else if (value instanceof OfficePercentage share) {
        text = SheetBuilder.shown(BigDecimal.valueOf(share.getValue()), true);
      }
      texts.add(limits.admitText(text));
    }
    grid.add(row.getRow(), texts, numeric);
  }

  /** The library unpacks all and writes out every repeated cell, so both are counted first. */
  private static void measure(byte[] bytes, TableLimits limits)
      throws IOException, XMLStreamException {
    int unpacked = 0;
    long cells = 0;
    try (ZipInputStream archive = new ZipInputStream(new ByteArrayInputStream(bytes))) {
      for (ZipEntry entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
        byte[] part = archive.readNBytes(MAX_UNPACKED_BYTES + 1 - unpacked);
        unpacked += part.length;
        limits.check(unpacked, MAX_UNPACKED_BYTES, "bytes when unpacked");
        if (entry.getName().endsWith(".xml") && part.length > 0) {
          cells += countCells(part);
          limits.check(cells, MAX_STORED_CELLS, "cells");
        }
      }
    }
  }

  private static long countCells(byte[] part) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    XMLStreamReader xml = factory.createXMLStreamReader(new ByteArrayInputStream(part));
    long cells = 0;
    long rows = 1;
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamReader.DTD) {
        throw new XMLStreamException("A spreadsheet has no DTD");
      }
      String element = event == XMLStreamReader.START_ELEMENT ? xml.getLocalName() : "";
      if (element.equals("table-row")) {
        rows = Math.min(count(xml, "number-rows-repeated"), LONGEST_RUN);
        cells += rows;
      } else if (element.equals("table-cell")) {
        boolean filled = xml.getAttributeValue(OFFICE, "value-type") != null;
        long spanned = count(xml, "number-columns-spanned") * count(xml, "number-rows-spanned");
        cells += rows * Math.max(spanned, filled ? count(xml, "number-columns-repeated") : 1);
      } else if (element.equals("s")) {
        // A run of spaces, which is written out too.
        cells +=
            Long.parseLong(Objects.requireNonNullElse(xml.getAttributeValue(null, "c"), "0")) / 100;
      }
    }
    return cells;
  }

  private static long count(XMLStreamReader xml, String attribute) {
    return Math.max(
        1,
        Integer.parseInt(Objects.requireNonNullElse(xml.getAttributeValue(TABLE, attribute), "1")));
  }
}
