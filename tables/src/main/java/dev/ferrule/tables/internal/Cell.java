package dev.ferrule.tables.internal;

import dev.ferrule.text.Location;
import java.util.regex.Pattern;

/**
 * The text of one cell.
 *
 * @param text trimmed, with plain spaces in place of non-breaking ones
 * @param numeric whether a workbook stored it as a number, so that a point in it is a decimal point
 * @param location in a workbook, {@code FILE[SHEET]:ROW:COLUMN}
 */
public record Cell(String text, boolean numeric, Location location) {
  private static final Pattern SPACE = Pattern.compile("\\p{Zs}");

  /** All but the two joiners, which shape emoji and some scripts. */
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\p{Cf}\\r\\x1A&&[^\\x{200C}\\x{200D}]]");

  public boolean isEmpty() {
    return text.isEmpty();
  }

  /** Drops what a person looking at the cell cannot see. */
  static String clean(String raw) {
    return raw.isEmpty()
        ? ""
        : SPACE.matcher(INVISIBLE.matcher(raw).replaceAll("")).replaceAll(" ").strip();
  }
}
