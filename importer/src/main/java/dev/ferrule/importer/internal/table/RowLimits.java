package dev.ferrule.importer.internal.table;

import dev.ferrule.core.Limits;
import dev.ferrule.core.UsageException;
import dev.ferrule.importer.internal.Conversion;
import dev.ferrule.importer.internal.ImportOptions.LimitsAre;
import dev.ferrule.importer.internal.Storage;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.tables.internal.Cell;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A row's limits, as the table gives them.
 *
 * @param inUnit whether they are written with a unit or with decimals, as no raw number is
 */
record RowLimits(@Nullable BigDecimal min, @Nullable BigDecimal max, boolean inUnit) {
  static final RowLimits NONE = new RowLimits(null, null, false);

  private static final String NUMBER = "(0x\\p{XDigit}{1,16}|[-+−]? ?\\d(?:[\\d.,]{0,30}\\d)?)";
  private static final String UNIT = "(?: ?[\\p{L}°%][\\p{L}°%/³²]{0,8})??";
  private static final Pattern RANGE =
      Words.pattern(
          "(?:(?:range|bereich|von|from):? )?\\[?"
              + NUMBER
              + UNIT
              + " ?(?:\\.{2,3}|…|to|bis|~|～|–|-|, |; ) ?"
              + NUMBER
              + UNIT
              + " ?]?");
  private static final Pattern SINGLE = Words.pattern(NUMBER + UNIT);

  static RowLimits of(RegisterRow entry, Consumer<String> doubts) {
    try {
      RowLimits bounds = parse(entry, doubts);
      if (bounds.min == null || bounds.max == null || bounds.min.compareTo(bounds.max) < 0) {
        return bounds;
      } else if (bounds.min.compareTo(bounds.max) > 0) {
        throw new UsageException("The minimum is above the maximum.");
      }
      return bounds.min.signum() == 0 ? NONE : bounds; // 0 to 0 is how exports say "none given".
    } catch (UsageException e) {
      doubts.accept("Its limits are left out. " + e.getMessage());
      return NONE;
    }
  }

  static boolean isRange(String text) {
    return RANGE.matcher(text).matches();
  }

  private static RowLimits parse(RegisterRow entry, Consumer<String> doubts) {
    Cell min = entry.cell(Column.MIN);
    Cell max = entry.cell(Column.MAX);
    if (!entry.text(Column.MIN).isEmpty() || !entry.text(Column.MAX).isEmpty()) {
      return new RowLimits(
          number(entry, min), number(entry, max), hasUnit(min.text() + " " + max.text()));
    }
    for (Column column : List.of(Column.RANGE, Column.CODES, Column.NOTES, Column.FORMAT)) {
      Matcher range = RANGE.matcher(Words.oneLine(entry.text(column)));
      if (range.matches()) {
        return new RowLimits(
            number(entry, new Cell(range.group(1), false, entry.location())),
            number(entry, new Cell(range.group(2), false, entry.location())),
            hasUnit(range.group(1) + " " + range.group().substring(range.start(2))));
      }
    }
    String text = entry.text(Column.RANGE);
    if (!text.isEmpty() && Codes.in(text).list().isEmpty()) {
      doubts.accept("The range " + Texts.quote(text) + " is not understood, so it has no limits.");
    }
    return NONE;
  }

  private static boolean hasUnit(String numbers) {
    return numbers
        .replaceAll("(?i)0x\\p{XDigit}+|n/?a", "")
        .matches("(?s).*([\\p{L}°%]|\\d[.,](\\d\\d?|\\d{4,})(?!\\d)).*");
  }

  private static @Nullable BigDecimal number(RegisterRow entry, Cell cell) {
    if (Words.meant(cell.text()).isEmpty()) {
      return null;
    }
    Matcher single = SINGLE.matcher(cell.text());
    String digits = single.matches() ? single.group(1).replace(" ", "") : cell.text();
    BigDecimal number =
        digits.matches("(?i)0x\\p{XDigit}+")
            ? new BigDecimal(new BigInteger(digits.substring(2), 16))
            : entry.layout().numbers().parse(new Cell(digits, cell.numeric(), cell.location()));
    Conversion.spell(number);
    return number;
  }

  boolean areSameEitherWay(Factor factor) {
    return isNone()
        || (max == null
            && min != null
            && min.signum() == 0
            && factor.toValue(min).signum() == 0
            && factor.number().signum() > 0);
  }

  boolean isNone() {
    return min == null && max == null;
  }

  /**
   * Whether there are more whole numbers between the limits than {@code count}. Limits that only
   * repeat a register's own range, as in 0 to 65535, say nothing of that.
   */
  boolean spanMoreThan(int count) {
    if (min == null || max == null) {
      return false;
    }
    double span = max.subtract(min).doubleValue();
    return span >= count && span < Short.MAX_VALUE;
  }

  boolean allowsNegative() {
    return min != null && min.signum() < 0;
  }

  /** What these limits can only be, if their own form or the type's range tells. */
  Optional<LimitsAre> evidence(Factor factor, Storage storage) {
    List<BigDecimal> ends = Stream.of(min, max).filter(Objects::nonNull).toList();
    if (inUnit || !ends.stream().allMatch(end -> fits(end, storage))) {
      return Optional.of(LimitsAre.SCALED);
    }
    return storage.isInteger()
            && ends.stream()
                .anyMatch(end -> !fits(factor.toRaw(end).setScale(0, RoundingMode.DOWN), storage))
        ? Optional.of(LimitsAre.RAW)
        : Optional.empty();
  }

  /** Tables are often one beyond a type's range, as in 0 to 65536. */
  private static boolean fits(BigDecimal raw, Storage storage) {
    BigDecimal most = new BigDecimal(BigInteger.ONE.shiftLeft(storage.bits()));
    return !storage.isInteger()
        || (raw.stripTrailingZeros().scale() <= 0 && raw.abs().compareTo(most) <= 0);
  }

  Limits asGiven() {
    return Limits.of(min, max);
  }

  Limits scaled(Factor factor) {
    BigDecimal low = min == null ? null : factor.toValue(min).round(MathContext.DECIMAL64);
    BigDecimal high = max == null ? null : factor.toValue(max).round(MathContext.DECIMAL64);
    return factor.number().signum() < 0 ? Limits.of(high, low) : Limits.of(low, high);
  }
}
