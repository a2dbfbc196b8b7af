package dev.ferrule.tables.internal;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a CSV file's separator by trying each on the start of the file. */
final class Separators {
  private static final int SAMPLE_CHARACTERS = 128 * 1024;
  private static final int SAMPLE_ROWS = 200;

  private record Trial(char separator, int headings, long shape) {}

  private Separators() {}

  static char detect(String text, ToIntFunction<List<String>> expected) {
    String sample = text.substring(0, Math.min(text.length(), SAMPLE_CHARACTERS));
    Comparator<Trial> fit =
        Comparator.comparingInt(Trial::headings).thenComparingLong(Trial::shape);
    // A tie goes to the earlier: commas also stand in numbers, addresses and prose.
    return Stream.of('\t', ';', '|', ',')
        .map(separator -> attempt(sample, separator, expected))
        .reduce((best, next) -> fit.compare(next, best) > 0 ? next : best)
        .orElseThrow()
        .separator();
  }

  private static Trial attempt(
      String sample, char separator, ToIntFunction<List<String>> expected) {
    List<List<String>> rows =
        CsvReader.records(sample, separator)
            .filter(record -> record.size() > 1)
            .limit(SAMPLE_ROWS)
            .map(record -> record.stream().limit(TableLimits.MAX_COLUMNS).map(Cell::clean).toList())
            .toList();
    int headings = rows.stream().mapToInt(expected).max().orElse(0);
    return new Trial(separator, headings > 1 ? headings : 0, shape(rows));
  }

  /**
   * Scores a separator by the largest rectangle of cells that it gives. Height is squared, so that
   * one long line of prose cannot win.
   */
  private static long shape(List<List<String>> rows) {
    List<Integer> widths = rows.stream().map(List::size).sorted(Comparator.reverseOrder()).toList();
    return IntStream.rangeClosed(1, widths.size())
        .mapToLong(height -> (long) height * height * (widths.get(height - 1) - 1))
        .max()
        .orElse(0);
  }
}
