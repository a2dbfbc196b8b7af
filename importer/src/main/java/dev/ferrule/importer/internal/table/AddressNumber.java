package dev.ferrule.importer.internal.table;

import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.importer.internal.TableNames;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.tables.internal.Cell;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One cell's address, before it is known what the number counts from.
 *
 * @param digits how many decimal digits it was written with
 * @param last the end of a range, or -1
 * @param bit a bit of the register, or -1
 * @param table set if the notation names it, as {@code 4x10} and {@code hr:9} do; the number is
 *     then a wire address
 */
record AddressNumber(int number, int digits, int last, int bit, @Nullable Table table) {
  static final int NONE = -1;

  private static final String NUMBER = "(?:0x|\\$|16#)?[0-9a-f]{1,6}h?";
  private static final Pattern SYNTAX =
      Words.pattern(
          "(?:(hr:|ir:|di:|c:|[134]x) ?)?("
              + NUMBER
              + ")(?: ?(?:[-–~～+&]|\\.{2,3}|…|to|bis) ?("
              + NUMBER
              + ")|(?:\\.b|[.,/:]| ?bit ?)(\\d{1,2})|[,/] ?("
              + NUMBER
              + "))?");
  private static final Pattern GROUPING =
      Pattern.compile("(?<![\\d.,])([1-9]\\d{0,2})[.,'’ ](\\d{3})(?!\\d)");

  /** Whether a cell could hold an address in some notation. */
  static boolean startsOne(Cell cell) {
    return cell.text().matches("(?is)(hr:|ir:|di:|c:|\\$|16#)? ?(\\d.*|\\p{XDigit}{2,4}h?)");
  }

  /** Makes a range of a list such as {@code 516,517}, which is no number with a separator. */
  private static String listAsRange(String text, boolean hex) {
    String[] parts = text.split(" ?[,;] ?| ", -1);
    if (parts.length < 2
        || !Stream.of(parts)
            .allMatch(
                part ->
                    part.matches(
                        hex ? "\\p{XDigit}{3,4}" : "[1-9]\\d{0,5}|0[xX]\\p{XDigit}{1,4}"))) {
      return text;
    }
    int first = number(parts[0].toLowerCase(Locale.ROOT), hex);
    boolean consecutive =
        IntStream.range(0, parts.length)
            .allMatch(i -> number(parts[i].toLowerCase(Locale.ROOT), hex) == first + i);
    // A small pair such as 3,4 is left alone: it may mean bit 4 of register 3.
    return consecutive && (parts.length > 2 || first > Short.SIZE)
        ? parts[0] + "-" + parts[parts.length - 1]
        : text;
  }

  /**
   * Reads {@code 26}, {@code 0x001A}, {@code 001Ah}, {@code 40.001}, {@code 102-103}, {@code 104.0}
   * and the like.
   *
   * @param hex whether bare digits are hexadecimal
   * @param grouped whether the column has thousands separators
   */
  static Optional<AddressNumber> parse(Cell cell, boolean hex, boolean grouped) {
    String text = listAsRange(Words.oneLine(Words.withoutFootnote(cell.text())), hex);
    if (grouped && cell.numeric() && text.matches("\\d{1,3}\\.\\d{1,2}")) {
      text = new BigDecimal(text).movePointRight(3).toPlainString(); // 40.010 was saved as 40.01.
    }
    text =
        hex
            ? text.replaceFirst("^(\\p{XDigit}{2}) (\\p{XDigit}{2})$", "$1$2")
            : GROUPING.matcher(text).replaceAll("$1$2");
    Matcher parts = SYNTAX.matcher(text.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return Optional.empty();
    }
    try {
      String prefix = parts.group(1);
      String first = parts.group(2);
      String end = parts.group(3) == null ? parts.group(5) : parts.group(3);
      int origin = prefix != null && prefix.endsWith("x") ? 1 : 0;
      return Optional.of(
          new AddressNumber(
              number(first, hex) - origin,
              !hex && first.matches("\\d+") ? first.length() : 0,
              end == null ? NONE : number(end, hex) - origin,
              parts.group(4) == null ? NONE : Integer.parseInt(parts.group(4)),
              prefix == null ? null : TableNames.inCell(prefix).orElse(null)));
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }

  private static int number(String text, boolean hex) {
    String digits = text.replaceAll("^(0x|\\$|16#)|h$", "");
    return Integer.parseInt(digits, hex || !digits.equals(text) ? 16 : 10);
  }

  /** The table that the first digit would name in Modicon notation. */
  Optional<Table> modiconTable() {
    return Optional.ofNullable(
        switch (number / modiconBase()) {
          case 0 -> Table.COILS;
          case 1 -> Table.DISCRETE_INPUTS;
          case 3 -> Table.INPUT_REGISTERS;
          case 4 -> Table.HOLDING_REGISTERS;
          default -> null;
        });
  }

  int wire(ImportOptions.Numbering numbering) {
    return switch (table == null ? numbering : ImportOptions.Numbering.WIRE) {
      case WIRE -> number;
      case FROM_1 -> number - 1;
      case MODICON -> number % modiconBase() - 1;
    };
  }

  private int modiconBase() {
    return digits == 6 || number >= 100_000 ? 100_000 : 10_000;
  }
}
