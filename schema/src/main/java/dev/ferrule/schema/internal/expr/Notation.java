package dev.ferrule.schema.internal.expr;

import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A way to spell bytes. */
public enum Notation {
  /** {@code 0x1F 0x00}. */
  HEX,
  /** {@code 0A:1B:2C:3D:4E:5F}, from the last six bytes. */
  EUI48,
  /** {@code 192.0.2.1}. */
  IPV4,
  /** Eight groups of four digits, never shortened. */
  IPV6;

  /** How many bytes an EUI-48 has. */
  public static final int EUI48_BYTES = 6;

  private static final HexFormat DIGITS = HexFormat.of().withUpperCase();
  private static final HexFormat PREFIXED = DIGITS.withPrefix("0x").withDelimiter(" ");

  public String format(byte[] bytes) {
    return switch (this) {
      case HEX -> PREFIXED.formatHex(bytes);
      case EUI48 ->
          DIGITS.withDelimiter(":").formatHex(bytes, bytes.length - EUI48_BYTES, bytes.length);
      case IPV4 ->
          IntStream.range(0, bytes.length)
              .mapToObj(i -> Integer.toString(bytes[i] & 0xFF))
              .collect(Collectors.joining("."));
      case IPV6 ->
          IntStream.range(0, bytes.length / 2)
              .mapToObj(i -> DIGITS.formatHex(bytes, 2 * i, 2 * i + 2))
              .collect(Collectors.joining(":"));
    };
  }
}
