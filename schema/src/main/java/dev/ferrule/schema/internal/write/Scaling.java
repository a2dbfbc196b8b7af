package dev.ferrule.schema.internal.write;

import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.schema.internal.expr.Absence;
import dev.ferrule.schema.internal.expr.Evaluation;
import dev.ferrule.schema.internal.expr.NumberExpr;
import dev.ferrule.schema.internal.expr.NumberExpr.Arithmetic;
import dev.ferrule.schema.internal.expr.NumberExpr.RawInteger;
import dev.ferrule.schema.internal.expr.NumberExpr.RawReal;
import dev.ferrule.schema.internal.expr.Operator;
import dev.ferrule.schema.internal.expr.Raw;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A number as a linear function of one raw number. All else in the expression is a parameter: a
 * constant, a referenced field, a divisor or a power. Decimal arithmetic keeps 64-bit integers
 * exact, and keeps 0.15 from rounding as 0.1499….
 */
final class Scaling {
  private static final MathContext PRECISION = new MathContext(60);
  private static final BigDecimal LARGEST_LONG = BigDecimal.valueOf(Long.MAX_VALUE);

  /** Value = slope * raw + offset. */
  private record Line(BigDecimal slope, BigDecimal offset) {
    BigDecimal valueAt(BigDecimal raw) {
      return raw.multiply(slope).add(offset);
    }

    BigDecimal rawAt(BigDecimal value) {
      // A slope such as 1/3 is itself rounded; dropping the last digits restores an exact tie.
      return value.subtract(offset).divide(slope, new MathContext(PRECISION.getPrecision() - 10));
    }
  }

  private final NumberExpr whole;
  private final NumberExpr unknown;

  private Scaling(NumberExpr whole, NumberExpr unknown) {
    this.whole = whole;
    this.unknown = unknown;
  }

  /** Nothing, unless exactly one raw number of the expression's own can be solved for. */
  static Optional<Scaling> of(NumberExpr expr) {
    List<NumberExpr> candidates = new ArrayList<>();
    collectCandidates(expr, candidates);
    return candidates.size() == 1
        ? Optional.of(new Scaling(expr, candidates.get(0)))
        : Optional.empty();
  }

  static BigDecimal decimal(Value number) {
    if (!Double.isFinite(number.asDouble())) {
      throw new UsageException(number + " cannot be written. Give a finite number.");
    }
    return new BigDecimal(number.toString());
  }

  Raw raw() {
    return unknown instanceof RawInteger integer ? integer.raw() : ((RawReal) unknown).raw();
  }

  /**
   * The raw bits whose value is nearest to {@code value}; halfway, those further from zero.
   *
   * @throws WriteException if the parameters allow no value to be stored
   */
  long solve(Value value, Evaluation parameters) {
    BigDecimal wanted = decimal(value);
    Line line = line(whole, parameters).orElseThrow();
    if (line.slope().signum() == 0) {
      throw unscalable(Quality.INVALID, "It is zero.");
    }
    BigDecimal raw = line.rawAt(wanted);
    if (unknown instanceof RawInteger integer) {
      BigDecimal min = new BigDecimal(integer.type().min());
      BigDecimal max = new BigDecimal(integer.type().max()).min(LARGEST_LONG);
      BigDecimal step = raw.setScale(0, RoundingMode.HALF_UP);
      if (step.compareTo(min) < 0 || step.compareTo(max) > 0) {
        throw outOfRange(value, line.valueAt(min), line.valueAt(max));
      }
      return step.longValueExact();
    }
    boolean single = raw().width() == Float.SIZE;
    if (Double.isInfinite(single ? raw.floatValue() : raw.doubleValue())) {
      throw new UsageException(value + " is out of range for " + unknown.type() + ".");
    }
    return single
        ? Float.floatToIntBits(Float.parseFloat(raw.toString()))
        : Double.doubleToLongBits(Double.parseDouble(raw.toString()));
  }

  /** Whether different raw numbers give different values, with these parameters. */
  boolean isSolvable(Evaluation parameters) {
    try {
      return line(whole, parameters).orElseThrow().slope().signum() != 0;
    } catch (WriteException e) {
      return false;
    }
  }

  private static void collectCandidates(NumberExpr expr, List<NumberExpr> candidates) {
    if (expr instanceof Arithmetic arithmetic && arithmetic.operator() != Operator.POWER) {
      collectCandidates(arithmetic.left(), candidates);
      if (arithmetic.operator() != Operator.DIVIDE) {
        collectCandidates(arithmetic.right(), candidates);
      }
    } else if ((expr instanceof RawInteger integer && Target.isOnDevice(integer.raw()))
        || (expr instanceof RawReal real && Target.isOnDevice(real.raw()))) {
      candidates.add(expr);
    }
  }

  /** The line of a part that holds the unknown; nothing for a parameter. */
  private Optional<Line> line(NumberExpr expr, Evaluation in) {
    if (!(expr instanceof Arithmetic arithmetic)) {
      return expr.equals(unknown)
          ? Optional.of(new Line(BigDecimal.ONE, BigDecimal.ZERO))
          : Optional.empty();
    }
    Operator operator = arithmetic.operator();
    Optional<Line> left = line(arithmetic.left(), in);
    if (left.isPresent()) {
      return left.map(line -> apply(line, operator, parameter(arithmetic.right(), in)));
    }
    return line(arithmetic.right(), in)
        .map(
            line -> {
              BigDecimal other = parameter(arithmetic.left(), in);
              return operator == Operator.SUBTRACT
                  ? new Line(line.slope().negate(), other.subtract(line.offset()))
                  : apply(line, operator, other);
            });
  }

  private static Line apply(Line line, Operator operator, BigDecimal operand) {
    BigDecimal slope = line.slope();
    BigDecimal offset = line.offset();
    if (operator == Operator.DIVIDE && operand.signum() == 0) {
      throw unscalable(Quality.INVALID, "It divides by zero.");
    }
    return switch (operator) {
      case ADD -> new Line(slope, offset.add(operand, PRECISION));
      case SUBTRACT -> new Line(slope, offset.subtract(operand, PRECISION));
      case MULTIPLY ->
          new Line(slope.multiply(operand, PRECISION), offset.multiply(operand, PRECISION));
      case DIVIDE -> new Line(slope.divide(operand, PRECISION), offset.divide(operand, PRECISION));
      case POWER -> throw new IllegalStateException("A power is a parameter");
    };
  }

  private static BigDecimal parameter(NumberExpr expr, Evaluation in) {
    Value value = expr.isInteger() ? Value.of(expr.integer(in)) : Value.of(expr.real(in));
    Absence absence = in.takeAbsence();
    if (absence == null && !Double.isFinite(value.asDouble())) {
      absence = Absence.NOT_FINITE;
    }
    if (absence != null) {
      throw unscalable(absence.quality(), absence.reason());
    }
    return decimal(value);
  }

  private static WriteException unscalable(Quality quality, String reason) {
    return new WriteException(
        Outcome.NOT_SENT, quality, "Nothing was sent, as the scale factor is unusable. " + reason);
  }

  private static UsageException outOfRange(Value value, BigDecimal one, BigDecimal other) {
    return new UsageException(
        "%s does not fit the field's registers. Give from %s to %s."
            .formatted(value, brief(one.min(other)), brief(one.max(other))));
  }

  private static String brief(BigDecimal number) {
    return number
        .round(new MathContext(19, RoundingMode.HALF_EVEN))
        .stripTrailingZeros()
        .toPlainString();
  }
}
