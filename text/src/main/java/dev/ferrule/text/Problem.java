package dev.ferrule.text;

import dev.ferrule.text.internal.Texts;
import java.util.Locale;

/** One mistake or oddity in a file. */
public record Problem(Severity severity, Location location, String message) {
  private static final int MAX_MESSAGE = 500;

  /** An error makes the file unusable; a warning does not. */
  public enum Severity {
    ERROR,
    WARNING
  }

  /** {@code FILE:LINE:COLUMN: error: message}, then the excerpt. */
  @Override
  public String toString() {
    String label = severity.name().toLowerCase(Locale.ROOT);
    return location
        + ": "
        + label
        + ": "
        + Texts.clip(message, MAX_MESSAGE)
        + "\n"
        + location.excerpt();
  }
}
