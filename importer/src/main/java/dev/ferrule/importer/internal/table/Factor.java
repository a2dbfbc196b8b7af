package dev.ferrule.importer.internal.table;

import dev.ferrule.core.UsageException;
import dev.ferrule.importer.internal.Conversion;
import dev.ferrule.importer.internal.DataType;
import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.importer.internal.Words;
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
  private static final Pattern STARRED = Words.pattern("[x×*] ?(10{1,9})");
  private static final Pattern PLAIN_FORMAT =
      Words.pattern(
          "|1|raw|dec|decimal|hex|taglist|units?|number|count|dauer|duration|ip4|dt|fw|hw|rev|funktion_sec|function_sec");
  private static final int LONGEST_UNIT = 24;

  static final Factor NONE = times(BigDecimal.ONE, "");

  /** The row's factor, if it is a number that does not say what it does. */
  static Optional<BigDecimal> bareNumber(RegisterRow entry) {
    try {
      return Optional.of(entry.layout().numbers().parse(entry.cell(Column.SCALE)));
    } catch (UsageException e) {
      return Optional.empty();
    }
  }

  /** The number of a factor that is written like *10. */
  static Optional<BigDecimal> starred(RegisterRow entry) {
    Matcher starred = STARRED.matcher(entry.text(Column.SCALE));
    return starred.matches() ? Optional.of(new BigDecimal(starred.group(1))) : Optional.empty();
  }

  /** Throws a {@link UsageException} if the row is scaled in a way that is not understood. */
  static Factor of(RegisterRow entry, Conventions conventions, Consumer<String> doubts) {
    Factor inUnit = inUnit(entry, doubts);
    Factor inColumn = inColumn(entry, conventions, doubts);
    Factor inFormat = inFormat(entry, conventions, doubts);
    Factor ofType =
        entry
            .layout()
            .code(entry.row())
            .map(code -> new Factor(code.factor(), code.divides(), "", BigDecimal.ZERO, ""))
            .orElse(NONE);
    List<Factor> given =
        Stream.of(ofType, inColumn, inFormat, inUnit).filter(Factor::scales).toList();
    Factor stated = given.isEmpty() ? NONE : given.get(0);
    if (given.stream().anyMatch(other -> other.step().compareTo(stated.step()) != 0)) {
      throw new UsageException(
          "Its factor, format and unit give different scales. Leave one out with --column ignore=HEADING.");
    } else if (given.size() > 1) {
      conventions.state("A scale that a row gives twice is applied once", "that is assumed");
    }
    Factor chosen = stated.heldTo(Example.in(entry), conventions, doubts);
    boolean shifts =
        !entry.text(Column.OFFSET).isEmpty()
            && !entry.layout().addressColumns().contains(Column.OFFSET);
    BigDecimal offset =
        shifts ? entry.layout().numbers().parse(entry.cell(Column.OFFSET)) : BigDecimal.ZERO;
    if (offset.signum() != 0) {
      conventions.state("The offset is added after scaling", "that is assumed");
    }
    String unit =
        Stream.of(inUnit, inColumn, inFormat)
            .map(Factor::unit)
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElse("");
    return new Factor(chosen.number, chosen.divides, chosen.exponent, offset, unit);
  }

  private Factor heldTo(
      Optional<Example> example, Conventions conventions, Consumer<String> doubts) {
    if (example.isEmpty() || !exponent.isEmpty() || example.get().step().compareTo(step()) == 0) {
      return this;
    } else if (scales()) {
      doubts.accept(
          "Its example "
              + Texts.quote(example.get().text())
              + " contradicts its scale, which is used.");
      return this;
    }
    conventions.state(
        "A row with no scale takes that of its own example",
        "one says " + Texts.quote(example.get().text()));
    return times(example.get().step(), "");
  }

  private static Factor inColumn(
      RegisterRow entry, Conventions conventions, Consumer<String> doubts) {
    String text = entry.text(Column.SCALE);
    Matcher power = POWER.matcher(text);
    Matcher directed = DIRECTED.matcher(text);
    if (text.isEmpty() || FIXED_POINT.matcher(text).matches()) {
      return NONE;
    } else if (power.matches()) {
      return times(BigDecimal.ONE.scaleByPowerOfTen(Integer.parseInt(power.group(1))), "");
    } else if (Character.isLetter(text.charAt(0)) && !directed.matches()) {
      return new Factor(BigDecimal.ONE, false, text, BigDecimal.ZERO, "");
    } else if (starred(entry).isPresent()) {
      return new Factor(
          starred(entry).get(), conventions.starDivides(entry, doubts), "", BigDecimal.ZERO, "");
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
    if (conventions.factorsAreExponents(entry)) {
      return times(BigDecimal.ONE.scaleByPowerOfTen(number.intValueExact()), "");
    } else if (number.signum() == 0) {
      conventions.state("A factor of 0 is no factor", "that is assumed");
      return NONE;
    } else if (number.signum() < 0) {
      doubts.accept("The factor " + text + " is read as a negative number, not as a power of ten.");
    }
    boolean divides =
        number.abs().compareTo(BigDecimal.ONE) != 0
            && conventions.direction(entry) == ImportOptions.Direction.DIVIDE;
    return new Factor(number, divides, "", BigDecimal.ZERO, "");
  }

  private static Factor inFormat(
      RegisterRow entry, Conventions conventions, Consumer<String> doubts) {
    String format = entry.text(Column.FORMAT);
    String decimals = entry.text(Column.DECIMALS);
    String temperature =
        format.equalsIgnoreCase("temp") && conventions.hasSmaFormats() ? "fix1" : "";
    for (String text :
        List.of(
            format,
            temperature,
            entry.text(Column.SCALE),
            decimals.isEmpty() ? "" : "fix" + decimals)) {
      Matcher fixed = FIXED_POINT.matcher(text);
      if (fixed.matches()) {
        return new Factor(
            BigDecimal.TEN.pow(Integer.parseInt(fixed.group(1))), true, "", BigDecimal.ZERO, "");
      }
    }
    // What follows in brackets or on further lines is a remark.
    String first = format.replaceFirst("(?s) ?[(\n].*", "").strip();
    if (!decimals.isEmpty()) {
      throw new UsageException(Texts.quote(decimals) + " is no number of decimals. Give 0 to 9.");
    } else if (DataType.named(format).isPresent() || PLAIN_FORMAT.matcher(first).matches()) {
      return NONE;
    } else if (Units.isKnown(first) || first.matches("0[.,]\\d+( ?[\\p{L}°%][^=:]{0,12})?")) {
      return scaledUnit(entry, first, doubts);
    } else if (Codes.in(format).list().isEmpty() && !RowLimits.isRange(first)) {
      doubts.accept(
          "The format "
              + Texts.quote(format)
              + " is unknown. If it implies a scale, that is not applied.");
    }
    return NONE;
  }

  private static Factor inUnit(RegisterRow entry, Consumer<String> doubts) {
    String unit = Words.oneLine(entry.text(Column.UNIT)).replaceFirst("^\\[(.*)]$", "$1");
    boolean other =
        unit.length() > LONGEST_UNIT
            || unit.matches("(?i)bit ?\\d.*")
            || !Codes.in(unit).list().isEmpty();
    return other ? NONE : scaledUnit(entry, unit, doubts);
  }

  private static Factor scaledUnit(RegisterRow entry, String unit, Consumer<String> doubts) {
    Matcher scaled = SCALED_UNIT.matcher(unit);
    if (scaled.matches()) {
      if (scaled.group(3).matches(".*\\d[.,].*")) {
        doubts.accept("The unit " + Texts.quote(unit) + " holds two scales. The first is used.");
      }
      return new Factor(
          nonZero(number(entry, scaled.group(2))),
          scaled.group(1) != null,
          "",
          BigDecimal.ZERO,
          scaled.group(3));
    } else if (unit.matches("0[.,]\\d+")) {
      return times(nonZero(number(entry, unit)), "");
    } else if (!unit.equals("1") && UNIT_WITH_NUMBER.matcher(unit).find()) {
      doubts.accept(
          "The unit "
              + Texts.quote(unit)
              + " seems to hold a scale, which is not applied. Write it like '0.1 V'.");
    }
    return times(BigDecimal.ONE, unit.equals("1") ? "" : Words.meant(unit));
  }

  private static BigDecimal number(RegisterRow entry, String text) {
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

  Conversion toConversion() {
    Conversion raised =
        exponent.isEmpty()
            ? Conversion.NONE
            : Conversion.NONE.timesTenToThe(new Conversion.Reference.Named(exponent));
    return (divides ? raised.dividedBy(number) : raised.times(number)).plus(offset);
  }
}
