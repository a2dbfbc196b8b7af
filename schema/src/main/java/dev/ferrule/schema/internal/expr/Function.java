package dev.ferrule.schema.internal.expr;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The functions of the language, and how many registers each takes. */
enum Function {
  INT16(1, 1),
  INT32(2, 2),
  INT64(4, 4),
  UINT16(1, 1),
  UINT32(2, 2),
  UINT64(4, 4),
  IEEE754_32(2, 2),
  IEEE754_64(4, 4),
  UTF8(1, 125),
  HEXSTRING(1, 125),
  EUI48(3, 4),
  IPV4ADDR(2, 2),
  IPV6ADDR(8, 8),
  ENUM(1, 4),
  BITSET(1, 4),
  BITSETBIT(1, 4),
  SWAPBYTES(1, 125),
  SWAPENDIAN(1, 125),
  SWAPWORDS(1, 125),
  BOOLEAN(0, 0),
  CONCAT(0, 0);

  private static final Map<String, Function> BY_NAME =
      Arrays.stream(values()).collect(Collectors.toMap(Function::toString, function -> function));

  final int minRegisters;
  final int maxRegisters;

  Function(int minRegisters, int maxRegisters) {
    this.minRegisters = minRegisters;
    this.maxRegisters = maxRegisters;
  }

  static @Nullable Function named(String name) {
    return BY_NAME.get(name.toLowerCase(Locale.ROOT));
  }

  static List<String> names() {
    return Arrays.stream(values()).map(Function::toString).toList();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
