package dev.ferrule.core.internal.value;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;

/** Prints reals with the fewest digits that identify them, which Java 17 by itself does not. */
public final class Decimals {
  private static final double SMALLEST_PLAIN = 1e-7;
  private static final double LARGEST_PLAIN = 1e21;

  private Decimals() {}

  /** What {@link Double#toString} gives from Java 19 on: {@code 2.0}, {@code 1.0E7}. */
  public static String shortest(double value) {
    return NumberOutput.toString(value, true);
  }

  /** The shortest digits, with an exponent only for extreme sizes: {@code 10000000.0}. */
  public static String plain(double value) {
    return withoutExponent(shortest(value), value);
  }

  public static String plain(float value) {
    return withoutExponent(NumberOutput.toString(value, true), value);
  }

  private static String withoutExponent(String digits, double value) {
    if (!digits.contains("E")
        || Math.abs(value) < SMALLEST_PLAIN
        || Math.abs(value) >= LARGEST_PLAIN) {
      return digits;
    }
    String plain = new BigDecimal(digits).stripTrailingZeros().toPlainString();
    return plain.contains(".") ? plain : plain + ".0";
  }
}
