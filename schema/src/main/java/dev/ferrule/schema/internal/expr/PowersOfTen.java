package dev.ferrule.schema.internal.expr;

import java.util.stream.DoubleStream;

/**
 * No double is 0.1, so a product with it is often one digit off: 230.40000000000003. A double does
 * hold 10 exactly, and dividing by that gives the double nearest to the decimal that was meant.
 */
final class PowersOfTen {
  /** Every power of ten that a double holds exactly. */
  private static final double[] EXACT = DoubleStream.iterate(1, p -> p * 10).limit(23).toArray();

  private static final double[] RECIPROCALS = DoubleStream.of(EXACT).map(p -> 1 / p).toArray();

  private PowersOfTen() {}

  static double power(double exponent) {
    int whole = (int) exponent;
    if (whole != exponent || Math.abs(exponent) >= EXACT.length) {
      return Math.pow(10, exponent);
    }
    return whole < 0 ? RECIPROCALS[-whole] : EXACT[whole];
  }

  static boolean isExact(long exponent) {
    return exponent > -EXACT.length && exponent < EXACT.length;
  }

  /** What {@link #multiply} gives for an integer and an {@linkplain #isExact exact} power. */
  static double scale(long number, int exponent) {
    return exponent < 0 ? (double) number / EXACT[-exponent] : (double) number * EXACT[exponent];
  }

  static double multiply(double a, double b) {
    int places = placesOf(b);
    if (places > 0) {
      return a / EXACT[places];
    }
    places = placesOf(a);
    return places > 0 ? b / EXACT[places] : a * b;
  }

  /** 1 for 0.1, 2 for 0.01 and so on; 0 for any other number. */
  private static int placesOf(double factor) {
    // 1233 / 4096 is log10(2), which turns the binary exponent into the only candidate.
    int places = (-Math.getExponent(factor) * 1233) >> 12;
    return places > 0 && places < EXACT.length && factor == RECIPROCALS[places] ? places : 0;
  }
}
