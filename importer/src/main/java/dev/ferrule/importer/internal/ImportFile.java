package dev.ferrule.importer.internal;

import static java.util.stream.Collectors.joining;

import dev.ferrule.importer.internal.files.Sheets;
import dev.ferrule.importer.internal.table.ColumnHeadings;
import dev.ferrule.tables.internal.Sheet;
import dev.ferrule.tables.internal.Table;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Texts;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The file to import, as text or as sheets: whichever a format asks for. */
public final class ImportFile {
  private static final int MAX_CHARACTERS = 4_000_000;

  private final Path file;
  private final byte[] bytes;
  private final @Nullable String onlySheet;
  private @Nullable SourceFile text;
  private @Nullable List<Sheet> sheets;

  ImportFile(Path file, @Nullable String onlySheet) {
    this.file = file;
    this.bytes = SourceFile.readBytes(file);
    this.onlySheet = onlySheet;
  }

  public String name() {
    return file.toString();
  }

  /** Without its folder. */
  public String fileName() {
    return String.valueOf(file.getFileName());
  }

  /** Empty for a workbook. */
  public SourceFile text() {
    if (text == null) {
      text = Table.isBinary(bytes) ? SourceFile.of(name(), "") : SourceFile.decode(name(), bytes);
      requireShort(text.text().length());
    }
    return text;
  }

  /** Whether the text has this anywhere. */
  public boolean has(Pattern pattern) {
    return pattern.matcher(text().text()).find();
  }

  /** The one that the user named, even if it is hidden; or else all. */
  public List<Sheet> sheets() {
    if (sheets == null) {
      List<Sheet> all =
          Sheets.read(name(), bytes, ColumnHeadings::count).stream()
              .map(ImportFile::plain)
              .toList();
      sheets = onlySheet == null ? all : List.of(named(all, onlySheet));
      requireShort(
          sheets.stream()
              .flatMap(sheet -> sheet.rows().stream())
              .flatMap(row -> row.texts().stream())
              .mapToLong(String::length)
              .sum());
    }
    return sheets;
  }

  private static Sheet plain(Sheet sheet) {
    return new Sheet(
        sheet.name(),
        sheet.hidden(),
        sheet.separator(),
        sheet.rows().stream().map(row -> row.map(Words::plain)).toList());
  }

  private Sheet named(List<Sheet> all, String wanted) {
    List<String> names = all.stream().map(Sheet::name).filter(name -> !name.isEmpty()).toList();
    return all.stream()
        .filter(sheet -> sheet.name().strip().equalsIgnoreCase(wanted.strip()))
        .findFirst()
        .map(sheet -> new Sheet(sheet.name(), false, sheet.separator(), sheet.rows()))
        .orElseThrow(
            () ->
                new InvalidFileException(
                    "%s: there is no sheet %s. %s"
                        .formatted(
                            file,
                            Texts.quote(wanted),
                            names.isEmpty()
                                ? "Leave --sheet out."
                                : "Give one of "
                                    + names.stream().map(Texts::quote).collect(joining(", "))
                                    + ".")));
  }

  private void requireShort(long characters) {
    if (characters > MAX_CHARACTERS) {
      throw new InvalidFileException(
          file + ": a file to import has at most 4 million characters. Split it.");
    }
  }
}
