package dev.ferrule.modbus.internal.client;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Every usual way to read the registers at an address, as expressions that a schema can take. */
final class RegisterInterpretations {
  /** The order in which a value's words lie, by their offsets; the first is the usual one. */
  private static final List<List<Integer>> WORD_ORDERS =
      List.of(
          List.of(0),
          List.of(0, 1),
          List.of(1, 0),
          List.of(0, 1, 2, 3),
          List.of(3, 2, 1, 0),
          List.of(1, 0, 3, 2),
          List.of(2, 3, 0, 1));

  private RegisterInterpretations() {}

  static List<Point> at(Table table, int address) {
    List<Point> guesses = new ArrayList<>();
    for (List<Integer> order : WORD_ORDERS) {
      if (address + order.size() <= Table.SIZE) {
        String words =
            order.stream()
                .map(offset -> table + ":" + (address + offset))
                .collect(Collectors.joining(","));
        for (String type : typesOf(order.size())) {
          guesses.add(point(type + "(" + words + ")", letters(order, false)));
          guesses.add(point(type + "(swapbytes(" + words + "))", letters(order, true)));
        }
        guesses.addAll(packedForms(words, order));
      }
    }
    return guesses;
  }

  /**
   * Bytes, BCD and other packed forms, which devices rarely byte-swap. If the registers cannot hold
   * one, its reading is invalid.
   */
  private static List<Point> packedForms(String words, List<Integer> order) {
    String letters = letters(order, false);
    return switch (order.size()) {
      case 1 ->
          List.of(
              point("bits(" + words + " ; 8..15)", "A"),
              point("bits(" + words + " ; 0..7)", "B"),
              point("signedbits(" + words + " ; 8..15)", "A"),
              point("signedbits(" + words + " ; 0..7)", "B"),
              point("bcd(" + words + ")", letters),
              point("signmagnitude(" + words + ")", letters),
              point("ieee754_16(" + words + ")", letters));
      case 2 ->
          List.of(
              point("bcd(" + words + ")", letters),
              point("signmagnitude(" + words + ")", letters),
              point("unixtime(uint32(" + words + "))", letters));
      default -> List.of();
    };
  }

  private static List<String> typesOf(int words) {
    return switch (words) {
      case 1 -> List.of("uint16", "int16");
      case 2 -> List.of("uint32", "int32", "ieee754_32");
      default -> List.of("uint64", "int64", "ieee754_64");
    };
  }

  /**
   * The byte order as manuals spell it, such as CDAB: A is the highest byte, and the letters are in
   * wire order.
   */
  private static String letters(List<Integer> order, boolean swapped) {
    StringBuilder letters = new StringBuilder();
    for (int offset = 0; offset < order.size(); offset++) {
      char high = (char) ('A' + 2 * order.indexOf(offset));
      char low = (char) (high + 1);
      letters.append(swapped ? low : high).append(swapped ? high : low);
    }
    return letters.toString();
  }

  private static Point point(String expression, String order) {
    return new Point(
        expression,
        Schema.EMPTY.adHoc(expression).orElseThrow().point().type(),
        "",
        Access.READ,
        order);
  }
}
