package dev.ferrule.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Prints figures as they come, and the ratios at the end. A ratio is above 1 where we are ahead.
 */
final class Report {
  private final boolean quick;
  private final Map<String, Double> ratios = new LinkedHashMap<>();

  Report(boolean quick) {
    this.quick = quick;
  }

  /** The first in a quick run, else the second. */
  int choose(int ifQuick, int otherwise) {
    return quick ? ifQuick : otherwise;
  }

  void figure(String name, double value, String unit) {
    System.out.printf(Locale.ROOT, "%-42s %,14.2f %s%n", name, value, unit);
  }

  void ratio(String label, double value) {
    ratios.put(label, value);
  }

  /** What ten times the work takes, against ten times what the usual work takes. */
  void growth(String what, double usual, double tenfold) {
    ratio(what + ".tenfold/linear", 10 * usual / tenfold);
  }

  void growth(Cost usual, Cost tenfold) {
    growth("time", usual.seconds(), tenfold.seconds());
    growth("memory", usual.megabytes(), tenfold.megabytes());
  }

  void printRatios() {
    ratios.forEach(
        (label, value) -> System.out.printf(Locale.ROOT, "ratio %s %.3f%n", label, value));
  }

  static double median(List<Double> values) {
    return values.stream().sorted().skip(values.size() / 2).findFirst().orElseThrow();
  }

  static void check(boolean condition, String complaint) {
    if (!condition) {
      throw new IllegalStateException(complaint);
    }
  }
}
