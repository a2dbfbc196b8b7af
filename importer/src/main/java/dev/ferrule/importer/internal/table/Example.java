package dev.ferrule.importer.internal.table;

import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.importer.internal.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A row's own example of a stored number and its value, as in "450 = 45.0 °C". */
record Example(BigDecimal step, String text) {
  static final Pattern PATTERN =
      Words.pattern(
          "(?<![\\w.,-])([1-9]\\d{1,8}) ?(?:=|==|≙|->|→|means|entspricht|equals|is) ?(\\d{1,9}(?:[.,]\\d{1,6})?) ?([\\p{L}°%][\\p{L}°%/³]{0,6})?(?![\\w])");

  /**
   * Finds an example of the scale in a row's text, such as "2304 = 230.4 V". Its value must have
   * the row's unit or a fraction, and differ from the raw number by a power of ten.
   */
  static Optional<Example> in(RegisterRow entry) {
    String unit = entry.text(Column.UNIT).replaceFirst("^[\\d.,]+ ?", "");
    String prose = entry.prose();
    List<MatchResult> found =
        prose.chars().anyMatch(Character::isDigit)
            ? PATTERN.matcher(prose).results().limit(3).toList()
            : List.of();
    // Several such pairs are a list of codes, such as those of baud rates.
    if (found.size() != 1) {
      return Optional.empty();
    }
    MatchResult example = found.get(0);
    BigDecimal step =
        new BigDecimal(example.group(2).replace(',', '.'))
            .divide(new BigDecimal(example.group(1)), MathContext.DECIMAL64)
            .stripTrailingZeros();
    boolean measures =
        example.group(3) == null
            ? example.group(2).matches(".*[.,].*")
            : example.group(3).equalsIgnoreCase(unit) || unit.isEmpty();
    return measures && step.unscaledValue().equals(BigInteger.ONE)
        ? Optional.of(new Example(step, example.group().strip()))
        : Optional.empty();
  }

  /** Which way this shows a factor to go, if it is that factor either way. */
  Optional<ImportOptions.Direction> direction(BigDecimal factor) {
    if (step.compareTo(factor) == 0) {
      return Optional.of(ImportOptions.Direction.MULTIPLY);
    }
    return step.multiply(factor).compareTo(BigDecimal.ONE) == 0
        ? Optional.of(ImportOptions.Direction.DIVIDE)
        : Optional.empty();
  }
}
