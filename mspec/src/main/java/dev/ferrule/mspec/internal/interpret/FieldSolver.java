package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Operator;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.codec.Ops;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Works back from what an expression should give to the fields that it is made of. It only guesses:
 * whoever asks must check the result.
 */
final class FieldSolver {
  private static final int MAX_DEPTH = 16;

  private final Map<Variable, Object> values = new HashMap<>();
  private final Map<Variable, List<Expr>> arguments;
  private final Random random;

  /** {@code arguments} has all that is ever passed for each parameter. */
  FieldSolver(Map<Variable, List<Expr>> arguments, Random random) {
    this.arguments = arguments;
    this.random = random;
  }

  Map<Variable, Object> values() {
    return values;
  }

  /** Asks for values with which each {@code typeSwitch} on the way chooses this case. */
  FieldSolver choose(StructType choice) {
    for (StructType level : choice.lineage()) {
      for (StructType.Match match : level.matches()) {
        StructType.Range range = match.ranges().get(random.nextInt(match.ranges().size()));
        long spread = range.to().asLong() - range.from().asLong();
        Object value =
            spread > 0
                ? (Object) (range.to().asLong() - random.nextLong(spread) - random.nextInt(2))
                : range.from().value();
        wish(requireNonNull(level.parent()).inputs().get(match.index()).expr(), value);
      }
    }
    return this;
  }

  FieldSolver wish(Expr expr, @Nullable Object value) {
    if (value != null) {
      wish(expr, value, 0);
    }
    return this;
  }

  private void wish(Expr expr, Object value, int depth) {
    if (depth > MAX_DEPTH) {
      return;
    }
    if (expr instanceof Expr.Ref ref) {
      assign(ref.variable(), value, depth + 1);
    } else if (expr instanceof Expr.Member member) {
      assign(member.variable(), value, depth + 1);
    } else if (expr instanceof Expr.Property property) {
      List<EnumType.Entry> entries =
          ((EnumType) property.target().type())
              .entries().values().stream()
                  .filter(entry -> Ops.same(entry.get(property.property()), value))
                  .toList();
      if (!entries.isEmpty()) {
        wish(property.target(), entries.get(random.nextInt(entries.size())), depth + 1);
      }
    } else if (expr instanceof Expr.Conditional choice) {
      boolean first = !(choice.then() instanceof Expr.Literal);
      wish(choice.condition(), first, depth + 1);
      wish(first ? choice.then() : choice.otherwise(), value, depth + 1);
    } else if (expr instanceof Expr.Binary binary) {
      invert(binary, value, depth + 1);
    } else if (expr.is(Op.NOT) && value instanceof Boolean holds) {
      wish(expr.operands().get(0), !holds, depth + 1);
    } else if (expr instanceof Expr.Present
        || expr.is(Op.CONVERT)
        || expr.is(Op.SATURATE)
        || expr.is(Op.ENUM_VALUE)
        || expr.is(Op.ENUM_OF)) {
      wish(expr.operands().get(0), value, depth + 1);
    }
  }

  private void assign(Variable variable, Object value, int depth) {
    values.put(variable, value);
    if (variable.role() == Variable.Role.VIRTUAL) {
      wish(variable.definition(), value, depth);
    }
    List<Expr> passed = arguments.getOrDefault(variable, List.of());
    if (!passed.isEmpty()) {
      wish(passed.get(random.nextInt(passed.size())), value, depth);
    }
  }

  private void invert(Expr.Binary binary, Object value, int depth) {
    Operator operator = binary.operator();
    Object constant = binary.right() instanceof Expr.Literal literal ? literal.value() : null;
    if (operator == Operator.AND
        || operator == Operator.OR
        || operator == Operator.BIT_OR
        || (operator == Operator.PLUS && constant == null && value.equals(0L))) {
      wish(binary.right(), value, depth);
      wish(binary.left(), value, depth);
    } else if (constant instanceof Long right) {
      long wanted = value instanceof Long number ? number : 0;
      boolean holds = value.equals(true);
      long left =
          switch (operator) {
            case PLUS -> wanted - right;
            case MINUS -> wanted + right;
            case TIMES -> right == 0 ? 0 : wanted / right;
            case DIVIDE -> wanted * right;
            case SHIFT_LEFT -> wanted >> right;
            case SHIFT_RIGHT -> wanted << right;
            case BIT_AND -> wanted | (random.nextInt(256) & ~right);
            case XOR -> wanted ^ right;
            case EQUAL, AT_MOST -> holds ? right : right + 1;
            case UNEQUAL, GREATER -> holds ? right + 1 : right;
            case LESS -> holds ? right - 1 : right;
            case AT_LEAST -> holds ? right : right - 1;
            default -> wanted;
          };
      wish(binary.left(), left, depth);
    } else if (constant != null
        && operator.isEquality()
        && value.equals(operator == Operator.EQUAL)) {
      wish(binary.left(), constant, depth);
    }
  }
}
