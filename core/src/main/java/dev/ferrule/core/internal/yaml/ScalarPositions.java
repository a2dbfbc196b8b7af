package dev.ferrule.core.internal.yaml;

import dev.ferrule.text.Location;
import org.snakeyaml.engine.v2.common.ScalarStyle;

/**
 * Finds a scalar's characters in the file. Folding and indentation only ever change white space, so
 * the n-th visible character of the text is the n-th visible character or escape of its source.
 */
final class ScalarPositions {
  private final String source;
  private final ScalarStyle style;
  private int offset;

  private ScalarPositions(Tree.Scalar scalar) {
    this.source = scalar.location().file().text();
    this.style = scalar.style();
    this.offset = scalar.location().offset();
  }

  /** Where the character at {@code index} was written; past the last, just after that one. */
  static Location locate(Tree.Scalar scalar, int index) {
    String text = scalar.text();
    if (text.isBlank()) {
      return scalar.location();
    }
    int clamped = Math.max(0, Math.min(index, text.length()));
    ScalarPositions cursor = new ScalarPositions(scalar);
    cursor.skipOpening();
    for (int i = 0; i < clamped; i += Character.charCount(text.codePointAt(i))) {
      if (!isSpace(text.charAt(i))) {
        cursor.skipSpace();
        cursor.offset += cursor.width();
      }
    }
    if (clamped < text.length() && !isSpace(text.charAt(clamped))) {
      cursor.skipSpace();
    }
    return scalar.location().file().at(cursor.offset);
  }

  private void skipOpening() {
    while (peek(0) == '&' || peek(0) == '!') {
      while (offset < source.length() && !isSpace(peek(0))) {
        offset++;
      }
      skipSpace();
    }
    if (style == ScalarStyle.LITERAL || style == ScalarStyle.FOLDED) {
      offset = source.indexOf('\n', offset) + 1;
    } else if (style != ScalarStyle.PLAIN) {
      offset++;
    }
  }

  private void skipSpace() {
    while (isSpace(peek(0)) || (atEscape() && "ntr \t\n".indexOf(peek(1)) >= 0)) {
      offset += width();
    }
  }

  /** How many chars of the source spell the next character. */
  private int width() {
    if (atEscape()) {
      return switch (peek(1)) {
        case 'x' -> 4;
        case 'u' -> 6;
        case 'U' -> 10;
        default -> 2;
      };
    }
    boolean doubledQuote = style == ScalarStyle.SINGLE_QUOTED && peek(0) == '\'';
    return doubledQuote || Character.isHighSurrogate(peek(0)) ? 2 : 1;
  }

  private boolean atEscape() {
    return style == ScalarStyle.DOUBLE_QUOTED && peek(0) == '\\';
  }

  private char peek(int ahead) {
    return offset + ahead < source.length() ? source.charAt(offset + ahead) : '\0';
  }

  private static boolean isSpace(char c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
  }
}
