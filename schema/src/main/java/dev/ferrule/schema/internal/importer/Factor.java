package dev.ferrule.schema.internal.importer;

import dev.ferrule.core.UsageException;
import dev.ferrule.tables.internal.Cell;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What turns a raw number into the value in its unit.
 *
 * @param exponent the name of the row that holds a power of ten; empty if there is none
 */
record Factor(BigDecimal number, boolean divides, String exponent, BigDecimal offset, String unit) {
  private static final Pattern FIXED_POINT = Words.pattern("fix(\\d)");
  private static final Pattern POWER = Words.pattern("10 ?\\^ ?\\(?(-?\\d{1,2})\\)?");
  private static final Pattern DIRECTED =
      Words.pattern(
          "(?:([x×*])|(1 ?[/:]|[/÷:]))? ?([-+−]?\\d[\\d.,]*(?:e-?\\d+)?) ?([\\p{L}°%].{0,20})?");
  private static final Pattern SCALED_UNIT =
      Words.pattern("(?:[x×*]|(1/))? ?(\\d[\\d.,]*) ?([\\p{L}°%].{0,20})");
  private static final Pattern UNIT_WITH_NUMBER =
      Words.pattern("[x×*/(] ?(10+|0[.,]0*1)\\)?$|^[\\d.,]+$");
  private static final int MAX_EXPONENT = 30;

  /** The row's factor, if it is a number that does not say what it does. */
  static Optional<BigDecimal> bareNumber(Entry entry) {
    try {
      return Optional.of(entry.layout().numbers().parse(entry.cell(Column.SCALE)));
    } catch (UsageException e) {
      return Optional.empty();
    }
  }

  /** Throws a {@link UsageException} if the row is scaled in a way that is not understood. */
  static Factor of(Entry entry, Conventions conventions, Consumer<String> doubts) {
    if (!entry.text(Column.FORMULA).isEmpty()) {
      throw new UsageException(
          "Its formula "
              + Texts.quote(entry.text(Column.FORMULA))
              + " cannot be imported. Write the field by hand.");
    }
    Factor inUnit = inUnit(entry, doubts);
    Factor inColumn = inColumn(entry, conventions, doubts);
    List<Factor> given =
        Stream.of(inColumn, inFormat(entry, doubts), inUnit).filter(Factor::scales).toList();
    Factor chosen = given.isEmpty() ? inUnit : given.get(0);
    if (given.stream().anyMatch(other -> other.step().compareTo(chosen.step()) != 0)) {
      throw new UsageException("Its factor, format and unit give different scales. Keep one.");
    } else if (given.size() > 1) {
      doubts.accept("The scale is given twice, and applied once.");
    }
    boolean shifts =
        !entry.text(Column.OFFSET).isEmpty()
            && !entry.layout().addressColumns().contains(Column.OFFSET);
    BigDecimal offset =
        shifts ? entry.layout().numbers().parse(entry.cell(Column.OFFSET)) : BigDecimal.ZERO;
    if (offset.signum() != 0) {
      conventions.state("The offset is added after scaling", "that is assumed");
    }
    if (Stream.of(chosen.number, offset)
        .anyMatch(number -> Math.abs(number.precision() - number.scale()) > MAX_EXPONENT)) {
      throw new UsageException("Its factor or offset is out of range. Give 1e-30 to 1e30.");
    }
    return new Factor(
        chosen.number,
        chosen.divides,
        chosen.exponent,
        offset,
        inUnit.unit.isEmpty() ? inColumn.unit : inUnit.unit);
  }

  private static Factor inColumn(Entry entry, Conventions conventions, Consumer<String> doubts) {
    String text = entry.text(Column.SCALE);
    Matcher power = POWER.matcher(text);
    Matcher directed = DIRECTED.matcher(text);
    if (text.isEmpty() || FIXED_POINT.matcher(text).matches()) {
      return times(BigDecimal.ONE, "");
    } else if (power.matches()) {
      return times(BigDecimal.ONE.scaleByPowerOfTen(Integer.parseInt(power.group(1))), "");
    } else if (Character.isLetter(text.charAt(0)) && !directed.matches()) {
      return new Factor(BigDecimal.ONE, false, text, BigDecimal.ZERO, "");
    } else if (bareNumber(entry).isEmpty()
        && directed.matches()
        && !directed.group(3).equals(text)) {
      BigDecimal number = nonZero(number(entry, directed.group(3)));
      return new Factor(
          number,
          directed.group(2) != null,
          "",
          BigDecimal.ZERO,
          Objects.requireNonNullElse(directed.group(4), ""));
    }
    BigDecimal number = entry.layout().numbers().parse(entry.cell(Column.SCALE));
    if (number.signum() == 0) {
      doubts.accept("A factor of 0 is read as no factor.");
      return times(BigDecimal.ONE, "");
    } else if (number.signum() < 0) {
      doubts.accept("The factor " + text + " is read as a negative number, not as a power of ten.");
    }
    boolean divides =
        number.abs().compareTo(BigDecimal.ONE) != 0
            && conventions.direction(entry) == ImportOptions.Direction.DIVIDE;
    return new Factor(number, divides, "", BigDecimal.ZERO, "");
  }

  private static Factor inFormat(Entry entry, Consumer<String> doubts) {
    String format = entry.text(Column.FORMAT);
    String decimals = entry.text(Column.DECIMALS);
    for (String text :
        List.of(format, entry.text(Column.SCALE), decimals.isEmpty() ? "" : "fix" + decimals)) {
      Matcher fixed = FIXED_POINT.matcher(text);
      if (fixed.matches()) {
        return new Factor(
            BigDecimal.TEN.pow(Integer.parseInt(fixed.group(1))), true, "", BigDecimal.ZERO, "");
      }
    }
    if (!decimals.isEmpty()) {
      throw new UsageException(Texts.quote(decimals) + " is no number of decimals. Give 0 to 9.");
    } else if (format.matches("0[.,]0*1")) {
      return times(number(entry, format), "");
    } else if (!format.isEmpty()
        && DataType.named(format).isEmpty()
        && !format.matches("(?i)raw|dec|decimal|hex|taglist|1")) {
      doubts.accept(
          "The format " + Texts.quote(format) + " is unknown. If it implies a scale, add that.");
    }
    return times(BigDecimal.ONE, "");
  }

  private static Factor inUnit(Entry entry, Consumer<String> doubts) {
    String unit = Words.oneLine(entry.text(Column.UNIT)).replaceFirst("^\\[(.*)]$", "$1");
    Matcher scaled = SCALED_UNIT.matcher(unit);
    if (scaled.matches()) {
      return new Factor(
          nonZero(number(entry, scaled.group(2))),
          scaled.group(1) != null,
          "",
          BigDecimal.ZERO,
          scaled.group(3));
    } else if (unit.matches("0[.,]0*1")) {
      return times(number(entry, unit), "");
    } else if (!unit.equals("1") && UNIT_WITH_NUMBER.matcher(unit).find()) {
      doubts.accept(
          "The unit "
              + Texts.quote(unit)
              + " seems to hold a scale, which is not applied. Write it like '0.1 V'.");
    }
    return times(BigDecimal.ONE, Words.meant(unit));
  }

  private static BigDecimal number(Entry entry, String text) {
    return entry.layout().numbers().parse(new Cell(text, false, entry.location()));
  }

  private static BigDecimal nonZero(BigDecimal number) {
    if (number.signum() == 0) {
      throw new UsageException("Its scale is 0. Leave it empty for none.");
    }
    return number;
  }

  private static Factor times(BigDecimal number, String unit) {
    return new Factor(number, false, "", BigDecimal.ZERO, unit);
  }

  private boolean scales() {
    return number.compareTo(BigDecimal.ONE) != 0 || !exponent.isEmpty();
  }

  boolean changesValue() {
    return scales() || offset.signum() != 0;
  }

  private BigDecimal step() {
    return divides ? BigDecimal.ONE.divide(number, MathContext.DECIMAL64) : number;
  }

  BigDecimal toValue(BigDecimal raw) {
    return raw.multiply(step()).add(offset);
  }

  BigDecimal toRaw(BigDecimal value) {
    return value.subtract(offset).divide(step(), MathContext.DECIMAL64);
  }

  /** What follows the raw number in an expression, but for a power of ten from another field. */
  String arithmetic() {
    return (number.compareTo(BigDecimal.ONE) == 0 ? "" : (divides ? " / " : " * ") + spell(number))
        + (offset.signum() == 0 ? "" : (offset.signum() < 0 ? " - " : " + ") + spell(offset.abs()));
  }

  static String spell(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}
