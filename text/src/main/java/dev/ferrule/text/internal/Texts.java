package dev.ferrule.text.internal;

import java.util.HexFormat;

/** Makes foreign text fit to stand in a message. */
public final class Texts {
  private static final int MAX_QUOTED = 80;

  private Texts() {}

  /** In single quotes, clipped, and {@linkplain #printable printable}. */
  public static String quote(String text) {
    return "'" + printable(clip(text, MAX_QUOTED)) + "'";
  }

  /** At most {@code length} characters, ending in dots if some are left out. */
  public static String clip(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length - 3) + "...";
  }

  /**
   * For a CSV cell: a spreadsheet would run text that looks like a formula, but not after an
   * apostrophe.
   */
  public static String notAFormula(String text) {
    return text.length() > 1 && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
  }

  /** With control characters spelled out, so that the text cannot steer a terminal. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c)) {
        out.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }
}
