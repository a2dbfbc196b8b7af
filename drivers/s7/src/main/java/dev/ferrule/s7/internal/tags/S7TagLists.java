package dev.ferrule.s7.internal.tags;

import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.s7.internal.Address;
import dev.ferrule.tables.internal.Addressing;
import dev.ferrule.tables.internal.Table;
import dev.ferrule.tables.internal.TagList;
import dev.ferrule.tables.internal.TagSheet;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.SharedFiles;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Reads the tag list that a URI names. Its content decides what kind of file it is. */
public final class S7TagLists {
  private static final Pattern SYMBOL_TABLE = Pattern.compile("\\A\\s*+126,");
  private static final Pattern KEPWARE =
      Pattern.compile(
          "(?im)^\\W?Tag Name\\W+Address\\W+Data Type\\W+(Respect Data Type|Client Access)");

  /** Where the symbol, the address, the type and the comment start in a line of STEP 7's .asc. */
  private static final int[] COLUMNS = {4, 28, 40, 50};

  private final SharedFiles<TagList<Address>> loaded = new SharedFiles<>();
  private final Addressing<Address> addressing;

  public S7TagLists(Addressing<Address> addressing) {
    this.addressing = addressing;
  }

  /** The list that {@code tags=} names, or else an empty one. */
  public TagList<Address> in(DeviceUri uri) {
    Path path = uri.file("tags").orElse(null);
    SourceFile text = path == null ? SourceFile.of("", "") : text(path);
    if (path != null && BlockSource.isOne(text.text())) {
      // Not cached, since it also depends on the URI and on the files beside it.
      return BlockTags.read(uri, path, text, addressing);
    } else if (uri.text("db").isPresent()) {
      throw uri.invalid(
          "db", "It numbers the block of a source, so give tags=FILE.db too, or leave it out.");
    }
    return path == null ? TagList.empty() : loaded.load(path, () -> read(path, text));
  }

  private TagList<Address> read(Path path, SourceFile text) {
    if (SYMBOL_TABLE.matcher(text.text()).find()) {
      return TagList.of(path, symbols(text).toSheets(), addressing);
    }
    return TagList.read(
        path, KEPWARE.matcher(text.text()).find() ? new KepwareAddresses(addressing) : addressing);
  }

  private static TagSheet symbols(SourceFile file) {
    TagSheet sheet = new TagSheet(file);
    int start = 0;
    for (String line : file.text().split("\n", -1)) {
      if (line.startsWith("126,")) {
        sheet.add(
            file.at(start), column(line, 0), column(line, 1), column(line, 2), column(line, 3));
      } else if (!line.replace('\u001A', ' ').isBlank()) {
        throw new InvalidFileException(
            file.at(start), "Each line of a symbol table starts with '126,'. Export it again.");
      }
      start += line.length() + 1;
    }
    return sheet;
  }

  private static String column(String line, int index) {
    int end =
        index + 1 < COLUMNS.length ? Math.min(line.length(), COLUMNS[index + 1]) : line.length();
    return line.substring(Math.min(end, COLUMNS[index]), end);
  }

  /**
   * The file's text, to tell its kind by. Empty for a binary file, which the reader of tables then
   * opens or refuses.
   */
  private static SourceFile text(Path path) {
    byte[] bytes = SourceFile.readBytes(path);
    return Table.isBinary(bytes)
        ? SourceFile.of(path.toString(), "")
        : SourceFile.decode(path.toString(), bytes);
  }
}
