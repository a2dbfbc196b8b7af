package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.UsageException;
import dev.ferrule.text.internal.Hex;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads bytes in the forms that Wireshark, tcpdump, xxd and hexdump give them. */
final class PastedHex {
  private static final int BYTES_IN_A_ROW = 16;

  /**
   * A row of a hex dump: an offset, then bytes. Without a colon after the offset, only single bytes
   * count, or a 16-bit word would pass for an offset.
   */
  private static final Pattern ROW =
      Pattern.compile(
          "(?:0x)?(\\p{XDigit}{4,8})(?::\\h+(?=\\p{XDigit}{2})|\\h{2,}(?=\\p{XDigit}{2}(?:\\h|$)))(.*)");

  /**
   * A row whose runs of spaces were collapsed in pasting. It counts as a dump only if the next
   * row's offset follows on.
   */
  private static final Pattern FOLDED_ROW =
      Pattern.compile("(\\p{XDigit}{3,7}0) (\\p{XDigit}{2}(?: .*|$))");

  private static final Pattern GROUP =
      Pattern.compile("\\G\\h{0,2}((?:\\p{XDigit}{2}){1,2})(?=\\h|$)");

  private PastedHex() {}

  static byte[] parse(String text) {
    List<String> lines = text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    if (!lines.isEmpty() && ROW.matcher(lines.get(0)).matches()) {
      return dump(lines, ROW);
    } else if (lines.size() > 1 && lines.stream().allMatch(FOLDED_ROW.asMatchPredicate())) {
      return dump(lines, FOLDED_ROW);
    }
    try {
      return Hex.parse(withoutSourceCode(text));
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()), e);
    }
  }

  private static byte[] dump(List<String> lines, Pattern form) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    long start = 0;
    for (int i = 0; i < lines.size(); i++) {
      Matcher row = form.matcher(lines.get(i));
      if (!row.matches()) {
        // hexdump ends with the length.
        if (i == lines.size() - 1 && lines.get(i).matches("\\p{XDigit}{7,8}")) {
          break;
        }
        throw new UsageException("Line " + (i + 1) + " is no row of a hex dump. Paste one frame.");
      }
      long offset = Long.parseLong(row.group(1), 16);
      start = i == 0 ? offset : start;
      if (offset != start + bytes.size()) {
        throw new UsageException(
            "The offset on line %s does not follow from the lines before it. Paste one whole frame."
                .formatted(i + 1));
      }
      // The column of text comes after a full row, or after a wider space.
      int end = bytes.size() + BYTES_IN_A_ROW;
      for (Matcher group = GROUP.matcher(row.group(2)); bytes.size() < end && group.find(); ) {
        bytes.writeBytes(HexFormat.of().parseHex(group.group(1)));
      }
    }
    return bytes.toByteArray();
  }

  /** Of a C array or an escaped string, leaves the digits. */
  private static String withoutSourceCode(String text) {
    String plain = text.replaceAll("(?s)/\\*.*?\\*/", " ");
    int open = plain.indexOf('{');
    int close = plain.lastIndexOf('}');
    return (0 <= open && open < close ? plain.substring(open + 1, close) : plain)
        .replaceAll("\\\\x|[\\\\\"]", " ");
  }
}
