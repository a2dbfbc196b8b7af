package dev.ferrule.msr.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Decimals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;

/** Values as lists of numbers, spelled as C spells them. */
public final class DecimalCoding {
  /** In place of a count of decimal places: as many digits as it takes to be exact. */
  public static final int EXACT = -1;

  private DecimalCoding() {}

  /** The {@code samples} values that lie one after the other from {@code at}. */
  public static String format(Layout layout, ByteBuffer bytes, int at, int samples, int places) {
    Layout all = new Layout.Repeat(layout, samples);
    StringBuilder text = new StringBuilder();
    for (int n = 0; n < all.numbers(); n++) {
      NumberType type = all.typeOf(n);
      int offset = at + all.offsetOf(n);
      text.append(n == 0 ? "" : ",")
          .append(
              type.isReal()
                  ? real(type.getDouble(bytes, offset), places)
                  : type.decode(bytes, offset));
    }
    return text.toString();
  }

  public static String real(double number, int places) {
    if (!Double.isFinite(number)) {
      return Double.isNaN(number) ? "nan" : number > 0 ? "inf" : "-inf";
    } else if (places != EXACT) {
      return new BigDecimal(number).setScale(places, RoundingMode.HALF_EVEN).toPlainString();
    }
    boolean plain = number == 0 || (Math.abs(number) >= 1e-4 && Math.abs(number) < 1e16);
    String[] parts = (plain ? Decimals.plain(number) : Decimals.shortest(number)).split("E", 2);
    String digits =
        parts[0].endsWith(".0") ? parts[0].substring(0, parts[0].length() - 2) : parts[0];
    return plain
        ? digits
        : String.format(Locale.ROOT, "%se%+03d", digits, Integer.parseInt(parts[1]));
  }

  public static List<String> items(String text) {
    return List.of(text.split("[,;]", -1));
  }

  /**
   * Stores the items as the first numbers of {@code layout}, which lies at {@code at}.
   *
   * @throws UsageException if one is no number, or does not fit its type
   */
  public static void parse(List<String> items, Layout layout, ByteBuffer bytes, int at) {
    for (int n = 0; n < items.size(); n++) {
      NumberType type = layout.typeOf(n);
      String item = items.get(n).equals("-nan") ? "nan" : items.get(n);
      type.encode(Value.parse(type.type(), item), bytes, at + layout.offsetOf(n));
    }
  }
}
