package dev.ferrule.schema.internal.expr;

import dev.ferrule.core.Type;
import dev.ferrule.core.Value;

/** An expression that gives an integer or a real. */
public sealed interface NumberExpr extends Expr {
  /** What is known of a number's sign before any data is seen. Zero counts as positive. */
  enum Sign {
    POSITIVE,
    NEGATIVE,
    UNKNOWN
  }

  Sign sign();

  /** The exact result; only for an expression that {@link #isInteger}. */
  long integer(Evaluation in);

  /** The result with every step, integer ones too, computed as a double. */
  double real(Evaluation in);

  default boolean isInteger() {
    return type() instanceof Type.Int;
  }

  /** The common kinds repeat this, which spares each reading two virtual calls. */
  @Override
  default Value value(Evaluation in) {
    if (type() instanceof Type.Real real) {
      return new Value.Real(real(in), real.bits() == Float.SIZE);
    }
    return Value.of(integer(in));
  }

  /** {@code 42}. */
  record IntegerLiteral(long number) implements NumberExpr {
    @Override
    public Type type() {
      return Type.INT64;
    }

    @Override
    public Sign sign() {
      return number < 0 ? Sign.NEGATIVE : Sign.POSITIVE;
    }

    @Override
    public long integer(Evaluation in) {
      return number;
    }

    @Override
    public double real(Evaluation in) {
      return (double) number;
    }
  }

  /** {@code 0.1}. */
  record RealLiteral(double number) implements NumberExpr {
    @Override
    public Type type() {
      return Type.FLOAT64;
    }

    @Override
    public Sign sign() {
      return number < 0 ? Sign.NEGATIVE : Sign.POSITIVE;
    }

    @Override
    public long integer(Evaluation in) {
      throw new IllegalStateException("A real is no integer");
    }

    @Override
    public double real(Evaluation in) {
      return number;
    }
  }

  /** {@code int16(hr:0)}, {@code uint32(hr:0#2)} and their kin. */
  record RawInteger(Type.Int type, Raw raw) implements NumberExpr {
    @Override
    public Value value(Evaluation in) {
      return Value.of(integer(in));
    }

    @Override
    public Sign sign() {
      return type.signed() ? Sign.UNKNOWN : Sign.POSITIVE;
    }

    @Override
    public long integer(Evaluation in) {
      long bits = raw.bits(in);
      if (type.signed()) {
        int unused = Long.SIZE - type.bits();
        return (bits << unused) >> unused;
      }
      if (bits < 0) {
        in.lack(Absence.TOO_LARGE);
      }
      return bits;
    }

    @Override
    public double real(Evaluation in) {
      return (double) integer(in);
    }
  }

  /** {@code ieee754_32(hr:0#2)} and {@code ieee754_64(hr:0#4)}. */
  record RawReal(Type.Real type, Raw raw) implements NumberExpr {
    @Override
    public Value value(Evaluation in) {
      return new Value.Real(real(in), type.bits() == Float.SIZE);
    }

    @Override
    public Sign sign() {
      return Sign.UNKNOWN;
    }

    @Override
    public long integer(Evaluation in) {
      throw new IllegalStateException("A real is no integer");
    }

    @Override
    public double real(Evaluation in) {
      long bits = raw.bits(in);
      return type.bits() == Float.SIZE
          ? Float.intBitsToFloat((int) bits)
          : Double.longBitsToDouble(bits);
    }
  }

  /** Two numbers and an operator. */
  record Arithmetic(Operator operator, NumberExpr left, NumberExpr right, Type type, Sign sign)
      implements NumberExpr {
    static Arithmetic of(NumberExpr left, Operator operator, NumberExpr right) {
      Type type = operator.givesInteger(left, right) ? Type.INT64 : Type.FLOAT64;
      return new Arithmetic(operator, left, right, type, operator.sign(left.sign(), right.sign()));
    }

    @Override
    public Value value(Evaluation in) {
      return type instanceof Type.Int ? Value.of(integer(in)) : Value.of(real(in));
    }

    @Override
    public long integer(Evaluation in) {
      try {
        return operator.applyExactly(left.integer(in), right.integer(in));
      } catch (ArithmeticException e) {
        in.lack(Absence.OVERFLOW);
        return 0;
      }
    }

    @Override
    public double real(Evaluation in) {
      double a = left.real(in);
      if (in.lacksValue()) {
        return 0;
      }
      double b = right.real(in);
      if (!Double.isFinite(a) || !Double.isFinite(b)) {
        in.lack(Absence.NOT_FINITE);
      }
      return in.asToolkit() ? operator.apply(a, b) : operator.applyDecimally(a, b);
    }
  }

  /** Another field, whose slots start at {@code slot}. */
  record Reference(int slot, NumberExpr target, Type type, Sign sign) implements NumberExpr {
    @Override
    public long integer(Evaluation in) {
      in.shift(slot);
      long result = target.integer(in);
      in.shift(-slot);
      return result;
    }

    @Override
    public double real(Evaluation in) {
      in.shift(slot);
      double result = target.real(in);
      in.shift(-slot);
      return result;
    }
  }
}
