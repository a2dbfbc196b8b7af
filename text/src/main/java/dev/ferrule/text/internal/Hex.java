package dev.ferrule.text.internal;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Bytes as people type and read them. */
public final class Hex {
  private static final Pattern SEPARATORS =
      Pattern.compile("[\\s\\h:,_-]+|(?<=0[xX]\\p{XDigit}{2})(?=0[xX])");
  private static final int MAX_SHOWN = 40;

  private Hex() {}

  /**
   * Reads pairs of digits in either case, with any spaces, colons, commas, dashes and {@code 0x}.
   *
   * @throws IllegalArgumentException naming the part that is not whole bytes of hex
   */
  public static byte[] parse(String text) {
    if (text.length() % 2 == 0 && areDigits(text)) {
      return HexFormat.of().parseHex(text);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String group : SEPARATORS.split(text, -1)) {
      boolean prefixed = group.regionMatches(true, 0, "0x", 0, 2);
      String digits = prefixed ? group.substring(2) : group;
      if (prefixed && digits.length() == 1) {
        digits = "0" + digits;
      }
      if (digits.length() % 2 != 0 || !areDigits(digits)) {
        throw new IllegalArgumentException(
            Texts.quote(group) + " is not hex. Give two digits, 0 to 9 or A to F, for each byte.");
      }
      bytes.writeBytes(HexFormat.of().parseHex(digits));
    }
    return bytes.toByteArray();
  }

  private static boolean areDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!HexFormat.isHexDigit(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  /** All bytes, as in {@code 01 0A FF}. */
  public static String spaced(byte[] bytes) {
    return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytes);
  }

  /** Like {@link #spaced}, but clipped to fit in a message. */
  public static String excerpt(byte[] bytes) {
    return bytes.length <= MAX_SHOWN
        ? spaced(bytes)
        : spaced(Arrays.copyOf(bytes, MAX_SHOWN)) + " ... (" + bytes.length + " bytes)";
  }
}
