package dev.ferrule.tables.internal;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import dev.ferrule.text.InvalidFileException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/**
 * A first pass over a workbook. The XLSX library allocates whatever a file asks for, so this
 * refuses oversized ones before it sees them. It also notes merged cells, which the library omits.
 */
final class XlsxLimitCheck {
  private static final int MAX_EXPANDED_BYTES = 32 * 1024 * 1024;
  private static final int MAX_PARTS = 2_000;
  private static final int MAX_DEPTH = 64;
  private static final int MAX_TAG_BYTES = 1024 * 1024;

  /** Twice what Excel allows, as it escapes some characters. */
  private static final int MAX_CELL_CHARACTERS = 65_536;

  private final TableLimits limits;
  private final Map<String, String> partBySheetId = new HashMap<>();
  private final Map<String, List<CellRangeAddress>> mergesByPart = new HashMap<>();
  private boolean hasWorkbook;
  private boolean hasStyles;
  private boolean hasTextResults;
  private int sharedStrings;
  private int listed;
  private int cellsInRow;
  private int formulasInRow;
  private int cellCharacters;

  XlsxLimitCheck(String name, byte[] bytes, TableLimits limits) throws IOException {
    this.limits = limits;
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get()) {
      List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
      limits.check(entries.size(), MAX_PARTS, "parts in its archive");
      int expanded = 0;
      for (ZipArchiveEntry entry : entries) {
        try (InputStream in = zip.getInputStream(entry)) {
          // The size that an archive states may be a lie.
          byte[] part = in.readNBytes(MAX_EXPANDED_BYTES - expanded + 1);
          expanded += part.length;
          limits.check(expanded, MAX_EXPANDED_BYTES, "bytes when unpacked");
          if (mayBeXml(part)) {
            survey(entry.getName(), part);
          }
        }
      }
    }
    if (!hasWorkbook) {
      throw new InvalidFileException(
          name + ": this is an .ods, .xlsb or other ZIP file, not XLSX. " + Table.SAVE_AGAIN);
    }
  }

  boolean hasStyles() {
    return hasStyles;
  }

  /** Whether any formula gave text. If none did, an empty result was never calculated. */
  boolean hasTextResults() {
    return hasTextResults;
  }

  List<CellRangeAddress> merges(String sheetId) {
    return mergesByPart.getOrDefault(partBySheetId.getOrDefault(sheetId, ""), List.of());
  }

  /** XML starts with a tag, a space or a byte order mark; most pictures do not. */
  private static boolean mayBeXml(byte[] part) {
    return part.length > 0 && "< \t\r\n\0\357\376\377".indexOf(part[0] & 0xFF) >= 0;
  }

  private void survey(String path, byte[] part) {
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(new ByteArrayInputStream(part));
      limits.check(longestTag(part), MAX_TAG_BYTES, "bytes in one XML element");
      int depth = 0;
      while (xml.hasNext()) {
        switch (xml.next()) {
          case XMLStreamConstants.START_ELEMENT -> {
            limits.check(++depth, MAX_DEPTH, "levels of XML");
            element(fileName(path), xml);
          }
          case XMLStreamConstants.END_ELEMENT -> depth--;
          case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> {
            cellCharacters += xml.isWhiteSpace() ? 0 : xml.getTextLength();
            limits.check(cellCharacters, MAX_CELL_CHARACTERS, "characters in one cell");
          }
          default -> {}
        }
      }
    } catch (XMLStreamException ignored) {
      // Not XML after all. In a part that matters, the library meets the same fault.
    }
  }

  /** The parser holds a tag whole, with all its attributes, before it can be measured. */
  private static int longestTag(byte[] part) {
    int longest = 0;
    int start = 0;
    for (int i = 0; i < part.length; i++) {
      start = part[i] == '<' ? i : start;
      longest = Math.max(longest, i - start);
    }
    return longest;
  }

  private void element(String part, XMLStreamReader xml) {
    switch (xml.getLocalName()) {
      case "workbook" -> hasWorkbook = true;
      case "styleSheet" -> hasStyles = true;
      case "t", "r", "v", "is" -> {} // pieces of one cell's text
      case "si" -> {
        cellCharacters = 0;
        limits.check(++sharedStrings, TableLimits.MAX_CELLS, "different texts");
      }
      case "row" -> {
        cellsInRow = 0;
        formulasInRow = 0;
      }
      case "c" -> {
        cellCharacters = 0;
        limits.check(++cellsInRow, TableLimits.MAX_CELLS_IN_ROW, "cells in a row");
        hasTextResults |= attribute(xml, "t").equals("str");
        long letters = attribute(xml, "r").chars().filter(c -> !Character.isDigit(c)).count();
        limits.check(letters, "XFD".length(), "letters in a column's name");
      }
      case "f" -> {
        cellCharacters = 0;
        limits.check(++formulasInRow, TableLimits.MAX_COLUMNS, "formulas in a row");
      }
      case "sheet", "xf", "numFmt", "Relationship", "mergeCell" -> listed(part, xml);
      default -> cellCharacters = 0;
    }
  }

  private void listed(String part, XMLStreamReader xml) {
    limits.check(++listed, TableLimits.MAX_ROWS, "sheets, styles, links and merged cells");
    if (xml.getLocalName().equals("mergeCell")) {
      mergesByPart
          .computeIfAbsent(part, unused -> new ArrayList<>())
          .add(CellRangeAddress.valueOf(attribute(xml, "ref")));
    } else if (attribute(xml, "Type").endsWith("/worksheet")) {
      partBySheetId.put(attribute(xml, "Id"), fileName(attribute(xml, "Target")));
    }
  }

  private static String attribute(XMLStreamReader xml, String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  private static String fileName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
