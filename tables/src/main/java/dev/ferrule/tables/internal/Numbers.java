package dev.ferrule.tables.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads the numbers of one column, with a decimal point or comma. {@code 1,000} is either one or a
 * thousand: it is read as one if the column's other numbers all have a decimal comma, and refused
 * otherwise. Likewise {@code 1.000}.
 */
public final class Numbers {
  private static final int MAX_LENGTH = 64;

  private enum Notation {
    POINT('.', ','),
    COMMA(',', '.');

    private final char mark;
    private final Pattern syntax;

    Notation(char mark, char grouping) {
      this.mark = mark;
      String whole = "(\\d*|[1-9]\\d{0,2}([" + grouping + " '’]\\d{3})+)";
      this.syntax =
          Pattern.compile(
              "[+-]?(?=[.,]?\\d)" + whole + "([" + mark + "]\\d*)?([eE][+-]?\\d{1,3})?");
    }

    Optional<BigDecimal> read(String text) {
      String signed = text.replace('−', '-');
      if (text.length() > MAX_LENGTH || !syntax.matcher(signed).matches()) {
        return Optional.empty();
      }
      String digits = signed.replaceAll("[^-+\\deE" + mark + "]", "").replace(mark, '.');
      return Optional.of(new BigDecimal(digits));
    }
  }

  private final Set<Notation> seen = EnumSet.noneOf(Notation.class);

  /** Learns the decimal mark from those cells of a column that can be read only one way. */
  public Numbers(Collection<Cell> column) {
    for (Cell cell : column) {
      boolean point = Notation.POINT.read(cell.text()).isPresent();
      if (!cell.numeric() && point != Notation.COMMA.read(cell.text()).isPresent()) {
        seen.add(point ? Notation.POINT : Notation.COMMA);
      }
    }
  }

  /**
   * Returns a cell's number.
   *
   * @throws UsageException if it holds none, or could mean two
   */
  public BigDecimal parse(Cell cell) {
    String text = cell.text();
    Optional<BigDecimal> point = Notation.POINT.read(text);
    Optional<BigDecimal> comma = cell.numeric() ? point : Notation.COMMA.read(text);
    if (point.isEmpty() || comma.isEmpty() || point.equals(comma)) {
      return point
          .or(() -> comma)
          .orElseThrow(
              () ->
                  new UsageException(
                      Texts.quote(text) + " is not a number. Write one like 10, 0.1 or 0,1."));
    }
    Notation asDecimal = text.contains(".") ? Notation.POINT : Notation.COMMA;
    BigDecimal small = asDecimal.read(text).orElseThrow();
    if (seen.equals(Set.of(asDecimal))) {
      return small;
    }
    String large = small.movePointRight(3).toPlainString();
    throw new UsageException(
        "%s could mean %s or %s. Write %s or %s0."
            .formatted(
                Texts.quote(text), large, small.stripTrailingZeros().toPlainString(), large, text));
  }
}
