package dev.ferrule.schema.internal.importer;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.schema.internal.draft.Draft;
import dev.ferrule.tables.internal.Cell;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row's limits, in its unit. */
record Bounds(@Nullable BigDecimal min, @Nullable BigDecimal max) {
  static final Bounds NONE = new Bounds(null, null);

  private static final String NUMBER = "([-+−]?\\d(?:[\\d.,]{0,30}\\d)?)";
  private static final String UNIT = "(?: ?[\\p{L}°%][\\p{L}°%/³²]{0,8})??";
  private static final Pattern RANGE =
      Words.pattern(
          "(?:(?:range|bereich|von|from):? )?\\[?"
              + NUMBER
              + UNIT
              + " ?(?:\\.{2,3}|…|to|bis|~|–|-|, |; ) ?"
              + NUMBER
              + UNIT
              + "]?");
  private static final int MAX_DIGITS = 40;

  static Bounds of(Entry entry, Consumer<String> doubts) {
    try {
      Bounds bounds = parse(entry, doubts);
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

  private static Bounds parse(Entry entry, Consumer<String> doubts) {
    if (!entry.text(Column.MIN).isEmpty() || !entry.text(Column.MAX).isEmpty()) {
      return new Bounds(
          number(entry, entry.cell(Column.MIN)), number(entry, entry.cell(Column.MAX)));
    }
    for (Column column : List.of(Column.RANGE, Column.CODES, Column.NOTES)) {
      Matcher range = RANGE.matcher(entry.text(column));
      if (range.matches()) {
        return new Bounds(
            number(entry, new Cell(range.group(1), false, entry.location())),
            number(entry, new Cell(range.group(2), false, entry.location())));
      }
    }
    String text = entry.text(Column.RANGE);
    if (!text.isEmpty() && Codes.in(text).list().isEmpty()) {
      doubts.accept(
          "The range " + Texts.quote(text) + " is not understood. Write it like '0 to 100'.");
    }
    return NONE;
  }

  private static @Nullable BigDecimal number(Entry entry, Cell cell) {
    if (Words.meant(cell.text()).isEmpty()) {
      return null;
    }
    BigDecimal number = entry.layout().numbers().parse(cell);
    if (Factor.spell(number).length() > MAX_DIGITS) {
      throw new UsageException(
          Texts.quote(cell.text()) + " has more than " + MAX_DIGITS + " digits.");
    }
    return number;
  }

  /** Whether there are more whole numbers between the limits than {@code count}. */
  boolean spanMoreThan(int count) {
    return min != null
        && max != null
        && max.subtract(min).compareTo(BigDecimal.valueOf(count)) >= 0;
  }

  boolean allowsNegative() {
    return min != null && min.signum() < 0;
  }

  /** Limits that no scaled value can reach must be those of the raw number. */
  boolean areRaw(Factor factor, Type.Int type) {
    return Stream.of(min, max).filter(Objects::nonNull).allMatch(limit -> fits(limit, type))
        && Stream.of(min, max)
            .filter(Objects::nonNull)
            .anyMatch(limit -> !fits(factor.toRaw(limit), type));
  }

  private static boolean fits(BigDecimal raw, Type.Int type) {
    return raw.compareTo(new BigDecimal(type.min())) >= 0
        && raw.compareTo(new BigDecimal(type.max())) <= 0;
  }

  Bounds scaled(Factor factor) {
    BigDecimal low = min == null ? null : factor.toValue(min);
    BigDecimal high = max == null ? null : factor.toValue(max);
    return factor.number().signum() < 0 ? new Bounds(high, low) : new Bounds(low, high);
  }

  Map<String, String> keys() {
    return Draft.keys(
        "min", min == null ? "" : Factor.spell(min), "max", max == null ? "" : Factor.spell(max));
  }
}
