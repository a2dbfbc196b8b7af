package dev.ferrule.thingset.internal.frames;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ferrule.thingset.internal.Version;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * The optional CRC-32 at the end of a line. Lines are held as ISO 8859-1 here, so that a character
 * is a byte.
 */
final class Checksums {
  private static final Pattern SUFFIX = Pattern.compile("(?s)(.*) (\\p{XDigit}{8})(#?)");

  /** What a line's end showed. */
  enum Verdict {
    NONE,
    RIGHT,
    WRONG
  }

  /** A line without its checksum. */
  record Checked(String line, Verdict verdict) {}

  private Checksums() {}

  /** Only v0.6 closes a checksum with a hash sign. */
  static String append(String line, Version version) {
    return line + " " + of(line) + (version == Version.V0_5 ? "" : "#");
  }

  static Checked check(String line) {
    Matcher parts = SUFFIX.matcher(line);
    if (!parts.matches()) {
      return new Checked(line, Verdict.NONE);
    } else if (of(parts.group(1)).equalsIgnoreCase(parts.group(2))) {
      return new Checked(parts.group(1), Verdict.RIGHT);
    }
    // Without the hash sign, eight digits may as well be a value.
    return new Checked(line, parts.group(3).isEmpty() ? Verdict.NONE : Verdict.WRONG);
  }

  private static String of(String line) {
    CRC32 crc = new CRC32();
    crc.update(line.getBytes(ISO_8859_1));
    return "%08X".formatted(crc.getValue());
  }
}
