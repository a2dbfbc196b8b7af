package dev.ferrule.schema.internal.expr;

import dev.ferrule.core.Value;
import org.jspecify.annotations.Nullable;

/**
 * The form that nearly all fields have: an integer or a float in consecutive registers, perhaps
 * times ten to the power of another such integer. A poll reads these without walking their
 * expressions, and gets the same results.
 *
 * @param markers the bits that mean "not implemented"; up to {@link #MAX_MARKERS}
 */
public record PlainNumber(
    int slot, int address, int words, Form form, long[] markers, @Nullable PlainNumber exponent) {
  /** So few take no loop to check. */
  static final int MAX_MARKERS = 2;

  /** How the bits are taken. */
  public enum Form {
    UNSIGNED,
    SIGNED,
    FLOAT
  }

  /** Null if the expression has any other form. Its slots start at {@code firstSlot}. */
  public static @Nullable PlainNumber of(Expr expr, int firstSlot) {
    if (expr instanceof NumberExpr.Reference reference && reference.isInteger()) {
      return of(reference.target(), firstSlot + reference.slot());
    } else if (expr instanceof NumberExpr.RawReal real && real.raw().width() == Float.SIZE) {
      return real.raw().asPlain(Form.FLOAT, firstSlot);
    } else if (expr instanceof NumberExpr.RawInteger whole && whole.coding() == Coding.UNSIGNED) {
      return whole.raw().asPlain(Form.UNSIGNED, firstSlot);
    } else if (expr instanceof NumberExpr.RawInteger whole
        && whole.coding() == Coding.TWOS_COMPLEMENT) {
      return whole.raw().asPlain(Form.SIGNED, firstSlot);
    } else if (expr instanceof NumberExpr.Arithmetic product
        && product.operator() == Operator.MULTIPLY
        && !product.isInteger()
        && product.right() instanceof NumberExpr.Arithmetic power
        && power.operator() == Operator.POWER
        && power.left().equals(new NumberExpr.IntegerLiteral(10))) {
      return scaled(of(product.left(), firstSlot), of(power.right(), firstSlot));
    }
    return null;
  }

  private static @Nullable PlainNumber scaled(
      @Nullable PlainNumber number, @Nullable PlainNumber exponent) {
    if (number == null || exponent == null || !number.isInteger() || !exponent.isInteger()) {
      return null;
    }
    return new PlainNumber(
        number.slot, number.address, number.words, number.form, number.markers, exponent);
  }

  public boolean isMarker(long bits) {
    return markers.length > 0 && (bits == markers[0] || bits == markers[markers.length - 1]);
  }

  /** Of bits that are no marker. Null if they are a case for the expression. */
  public @Nullable Value value(long bits) {
    if (form == Form.FLOAT) {
      return Value.of(Float.intBitsToFloat((int) bits));
    }
    return isTooLarge(bits) ? null : Value.of(integer(bits));
  }

  /** The same for one with an {@link #exponent}, which is {@code itsExponent}. */
  public @Nullable Value value(long bits, PlainNumber itsExponent, long exponentBits) {
    long power = itsExponent.integer(exponentBits);
    if (isTooLarge(bits)
        || itsExponent.isMarker(exponentBits)
        || itsExponent.isTooLarge(exponentBits)
        || !PowersOfTen.isExact(power)) {
      return null;
    }
    return Value.of(PowersOfTen.scale(integer(bits), (int) power));
  }

  private boolean isInteger() {
    return form != Form.FLOAT && exponent == null;
  }

  private boolean isTooLarge(long bits) {
    return bits < 0 && form == Form.UNSIGNED;
  }

  private long integer(long bits) {
    int unused = form == Form.SIGNED ? Long.SIZE - Short.SIZE * words : 0;
    return (bits << unused) >> unused;
  }
}
