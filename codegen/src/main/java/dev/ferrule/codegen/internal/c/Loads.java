package dev.ferrule.codegen.internal.c;

import dev.ferrule.mspec.internal.model.Layout;
import java.util.Locale;
import java.util.Set;

/** The C expressions that fetch a scalar's bits from the input, in their byte order. */
final class Loads {
  /** The widths for which there are {@code big} and {@code little} helpers. */
  private static final Set<Integer> WORDS = Set.of(16, 24, 32, 64);

  private Loads() {}

  /** Takes the scalar at the cursor, which stands at {@code bit} of a byte. */
  static String next(Scope scope, Layout.Scalar scalar, int bit) {
    String arguments = "(io, " + scalar.bits() + ")";
    if (scalar.order() == Layout.Order.LOW_FIRST) {
      return "take_low_first" + arguments;
    }
    return bit == Alignment.UNKNOWN
        ? Scalars.ordered(scope, scalar, "take" + arguments)
        : at(scope, scalar, "advance" + arguments, bit);
  }

  /** Whether the code is a load that has this C type already. */
  static boolean gives(String type, String code) {
    return type.equals("uint8_t")
        ? code.matches("p(_\\d+)?\\[\\d+]")
        : code.matches("(big|little)" + type.replaceAll("^uint|_t$", "") + "\\([^()]*\\)");
  }

  /** The value of a scalar that is not decimal, given its bits. */
  static String plain(Layout.Scalar scalar, String raw) {
    int bits = scalar.bits();
    return switch (scalar.form()) {
      case BIT -> "(" + raw + " != 0)";
      case BYTE, UINT -> raw;
      case INT -> "extend_sign(" + raw + ", " + bits + ")";
      case FLOAT ->
          bits == 16
              ? "to_half(" + raw + ")"
              : bits == 32
                  ? "(single_bits){(uint32_t)" + raw + "}.value"
                  : "(double_bits){" + raw + "}.value";
      case KNX_FLOAT -> "to_knx(" + raw + ")";
      case BCD, SIGNED_BCD, PACKED_DECIMAL, DIGITS ->
          throw new IllegalArgumentException("Digits can be wrong, and so need a statement.");
    };
  }

  /** Loads the scalar that begins {@code offset} bits after a pointer. */
  static String at(Scope scope, Layout.Scalar scalar, String pointer, int offset) {
    int bits = scalar.bits();
    int skipped = offset % 8;
    int covered = (skipped + bits + 7) / 8 * 8;
    String first = offset < 8 ? pointer : pointer + " + " + offset / 8;
    if (scalar.order() == Layout.Order.LITTLE && skipped == 0 && WORDS.contains(bits)) {
      return "little" + bits + "(" + first + ")";
    }
    if (covered > 8 && !WORDS.contains(covered)) {
      return Scalars.ordered(
          scope, scalar, "bits_at(" + first + ", " + skipped + ", " + bits + ")");
    }
    String word =
        covered == 8 ? pointer + "[" + offset / 8 + "]" : "big" + covered + "(" + first + ")";
    int shift = covered - skipped - bits;
    String cut =
        (shift == 0 ? "" : " >> " + shift)
            + (skipped == 0 ? "" : String.format(Locale.ROOT, " & 0x%X", (1L << bits) - 1));
    return Scalars.ordered(scope, scalar, cut.isEmpty() ? word : "(" + word + cut + ")");
  }
}
