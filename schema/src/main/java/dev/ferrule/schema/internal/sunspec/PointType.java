package dev.ferrule.schema.internal.sunspec;

import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** SunSpec's types: the function that decodes each, and its markers for "not implemented". */
enum PointType {
  INT16("int16", 1, "0x8000"),
  INT32("int32", 2, "0x8000 0x0000"),
  INT64("int64", 4, "0x8000 0x0000 0x0000 0x0000"),
  UINT16("uint16", 1, ones(1)),
  UINT32("uint32", 2, ones(2)),
  UINT64("uint64", 4, ones(4)),
  RAW16("uint16", 1),
  COUNT("uint16", 1, ones(1)),
  ACC16("uint16", 1, zeros(1)),
  ACC32("uint32", 2, zeros(2)),
  ACC64("uint64", 4, zeros(4)),
  ENUM16("uint16", 1, ones(1)),
  ENUM32("uint32", 2, ones(2)),
  BITFIELD16("bitset", 1, ones(1)),
  BITFIELD32("bitset", 2, ones(2)),
  BITFIELD64("bitset", 4, ones(4)),
  // The specification names one NaN; the others are what processors and blank memory give.
  FLOAT32("ieee754_32", 2, "0x7FC0 0x0000", "0xFFC0 0x0000", ones(2)),
  FLOAT64("ieee754_64", 4, "0x7FF8 " + zeros(3), "0xFFF8 " + zeros(3), ones(4)),
  SUNSSF("int16", 1, "0x8000"),
  PAD("int16", 1, "0x8000"),
  IPADDR("ipv4addr", 2, zeros(2)),
  IPV6ADDR("ipv6addr", 8, zeros(8)),
  EUI48("eui48", 4, zeros(4), ones(4), "0x0000 " + ones(3)),
  STRING("utf8", 0);

  final String function;

  /** In registers; 0 where each point gives its own. */
  final int size;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
  private final List<String> markers;

  PointType(String function, int size, String... markers) {
    this.function = function;
    this.size = size;
    this.markers = List.of(markers);
  }

  List<String> markers(int registers) {
    return this == STRING ? List.of(zeros(registers)) : markers;
  }

  boolean isEnum() {
    return this == ENUM16 || this == ENUM32;
  }

  boolean isBitfield() {
    return function.equals("bitset");
  }

  boolean isQuantity() {
    return !isEnum() && function.matches("u?int\\d+|ieee.*");
  }

  private static String ones(int registers) {
    return String.join(" ", Collections.nCopies(registers, "0xFFFF"));
  }

  private static String zeros(int registers) {
    return String.join(" ", Collections.nCopies(registers, "0x0000"));
  }

  /** As model files spell it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
