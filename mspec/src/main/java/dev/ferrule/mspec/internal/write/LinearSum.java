package dev.ferrule.mspec.internal.write;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Operator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An expression as a sum of multiples of its other parts, with implicit fields replaced by what
 * they are written from. Two that have the same sum are always equal, and need no check.
 */
record LinearSum(Map<Object, Long> terms) {
  private static final String ONE = "1";
  private static final int MAX_DEPTH = 12;

  static boolean alwaysEqual(Expr a, Expr b) {
    return of(a, 0).equals(of(b, 0));
  }

  private static LinearSum of(Expr expr, int depth) {
    if (depth > MAX_DEPTH) {
      return single(new Object());
    }
    if (expr instanceof Expr.Literal literal && literal.value() instanceof Long number) {
      return single(ONE).times(number);
    }
    if (expr instanceof Expr.Written written) {
      return of(written.variable().definition(), depth + 1);
    }
    if (expr instanceof Expr.Ref ref && ref.variable().isDerived()) {
      return of(ref.variable().definition(), depth + 1);
    }
    boolean sameValue =
        expr instanceof Expr.Present
            || (expr.is(Op.CONVERT)
                && expr.type().isInteger()
                && expr.operands().get(0).type().isInteger());
    if (sameValue) {
      return of(expr.operands().get(0), depth);
    }
    if (expr.is(Op.BITS_SINCE) || expr.needsStream() || expr instanceof Expr.Call) {
      // These depend on the position or on a function, so two of them never count as equal.
      return single(new Object());
    }
    List<LinearSum> operands =
        expr.operands().stream().map(operand -> of(operand, depth + 1)).toList();
    LinearSum linear =
        expr instanceof Expr.Binary binary && binary.type().isInteger()
            ? combine(operands.get(0), binary.operator(), operands.get(1))
            : null;
    return linear != null ? linear : single(List.of(kindOf(expr), operands));
  }

  private static @Nullable LinearSum combine(LinearSum a, Operator operator, LinearSum b) {
    long factor = b.terms.getOrDefault(ONE, 0L);
    return switch (operator) {
      case PLUS -> a.plus(b);
      case MINUS -> a.plus(b.times(-1));
      case TIMES ->
          b.isConstant() ? a.times(factor) : a.isConstant() ? combine(b, operator, a) : null;
      case DIVIDE ->
          b.isConstant() && factor != 0 && a.terms.values().stream().allMatch(n -> n % factor == 0)
              ? a.map(n -> n / factor)
              : null;
      default -> null;
    };
  }

  /** All that tells a part from another, but for its operands. */
  private static Object kindOf(Expr expr) {
    if (expr instanceof Expr.Apply apply) {
      return List.of(apply.op(), apply.type());
    }
    return expr instanceof Expr.Binary binary
        ? binary.operator()
        : expr instanceof Expr.Member member ? member.variable() : expr;
  }

  private static LinearSum single(Object part) {
    return new LinearSum(Map.of(part, 1L));
  }

  private boolean isConstant() {
    return terms.keySet().stream().allMatch(ONE::equals);
  }

  private LinearSum plus(LinearSum other) {
    Map<Object, Long> sum = new HashMap<>(terms);
    other.terms.forEach((part, times) -> sum.merge(part, times, Long::sum));
    return new LinearSum(sum).times(1);
  }

  private LinearSum times(long factor) {
    return map(n -> n * factor);
  }

  private LinearSum map(UnaryOperator<Long> change) {
    Map<Object, Long> changed = new HashMap<>(terms);
    changed.replaceAll((part, times) -> change.apply(times));
    changed.values().removeIf(times -> times == 0);
    return new LinearSum(changed);
  }
}
