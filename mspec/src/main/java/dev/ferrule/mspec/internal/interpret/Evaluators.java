package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Numbers;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Operator;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.EnumValue;
import dev.ferrule.wire.codec.Ops;
import dev.ferrule.wire.codec.Values;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns expressions into evaluators, for use while reading or on a finished message. */
final class Evaluators {
  private final Interpreter interpreter;
  private final boolean reading;

  Evaluators(Interpreter interpreter, boolean reading) {
    this.interpreter = interpreter;
    this.reading = reading;
  }

  Evaluator compile(Expr expr) {
    if (expr instanceof Expr.Literal literal) {
      Object value = literal.value();
      return frame -> value;
    }
    if (expr instanceof Expr.Ref ref) {
      return variable(ref.variable());
    }
    if (expr instanceof Expr.Member member) {
      Evaluator target = compile(member.target());
      return frame -> ((Instance) target.value(frame)).valueOf(member.variable());
    }
    if (expr instanceof Expr.Property property) {
      Evaluator target = compile(property.target());
      return frame -> ((EnumType.Entry) target.value(frame)).get(property.property());
    }
    if (expr instanceof Expr.Present present) {
      Evaluator operand = compile(present.operand());
      return present.operand().isNullable()
          ? frame -> Ops.present(operand.evaluate(frame), present.spelling())
          : operand;
    }
    if (expr instanceof Expr.Binary binary) {
      return binary(binary, compile(binary.left()), compile(binary.right()));
    }
    Evaluator[] operands = expr.operands().stream().map(this::compile).toArray(Evaluator[]::new);
    if (expr instanceof Expr.Conditional) {
      return frame -> operands[operands[0].test(frame) ? 1 : 2].evaluate(frame);
    }
    if (expr instanceof Expr.Call call) {
      return frame ->
          interpreter.functions.call(
              call.function(),
              Arrays.stream(operands).map(operand -> operand.evaluate(frame)).toArray());
    }
    if (expr instanceof Expr.Digest digest) {
      return frame -> {
        long from = operands[0].integer(frame);
        int to = (int) operands[1].integer(frame);
        return reading
            ? frame.in().checksum(digest.algorithm(), from, to)
            : frame.out().checksum(digest.algorithm(), from, to);
      };
    }
    Expr.Apply apply = (Expr.Apply) expr;
    return operands.length == 0 ? context(apply.op()) : apply(apply, operands);
  }

  Evaluator variable(Variable variable) {
    if (!reading && variable.isDerived()) {
      Lazy<Evaluator> definition = new Lazy<>(() -> interpreter.definition(variable));
      return variable.definition() instanceof Expr.Literal literal
          ? compile(literal)
          : frame -> definition.get().evaluate(frame);
    }
    if (variable.role() == Variable.Role.ABSTRACT) {
      return frame -> frame.self().valueOf(variable);
    }
    int slot = variable.slot();
    return frame -> frame.slots[slot];
  }

  private static Evaluator binary(Expr.Binary expr, Evaluator left, Evaluator right) {
    Operator operator = expr.operator();
    boolean unsigned = expr.isUnsigned();
    if (operator.isEquality()) {
      boolean equal = operator == Operator.EQUAL;
      return frame -> Ops.same(left.evaluate(frame), right.evaluate(frame)) == equal;
    }
    if (operator == Operator.AND) {
      return frame -> left.test(frame) && right.test(frame);
    }
    if (operator == Operator.OR) {
      return frame -> left.test(frame) || right.test(frame);
    }
    if (expr.type() == Primitive.TEXT) {
      return frame -> (String) left.value(frame) + right.value(frame);
    }
    if (expr.left().type().isReal()) {
      return operator.isOrdering()
          ? frame -> operator.holds(left.real(frame), right.real(frame))
          : frame -> operator.apply(left.real(frame), right.real(frame));
    }
    if (operator.isOrdering()) {
      return frame -> {
        long a = left.integer(frame);
        long b = right.integer(frame);
        return operator.holds(unsigned ? Long.compareUnsigned(a, b) : Long.compare(a, b), 0);
      };
    }
    return frame -> operator.apply(left.integer(frame), right.integer(frame), unsigned);
  }

  private Evaluator context(Op op) {
    return switch (op) {
      case OWN_BITS -> frame -> (long) frame.self().lengthInBits(frame.curItem, frame.lastItem);
      case THIS -> Frame::self;
      case LAST_ITEM -> frame -> frame.lastItem;
      case CUR_ITEM -> frame -> (long) frame.curItem;
      case AT_END -> frame -> frame.in().atEnd();
      case REMAINING_BYTES -> frame -> (long) frame.in().remainingBytes();
      case BUFFER -> reading ? Frame::in : Frame::out;
      default -> throw new IllegalArgumentException(op + " needs an operand");
    };
  }

  private static Evaluator apply(Expr.Apply expr, Evaluator[] operands) {
    Evaluator operand = operands[0];
    Type from = expr.operand().type();
    Type to = expr.type();
    return switch (expr.op()) {
      case NOT -> frame -> !operand.test(frame);
      case NEGATE -> to.isReal() ? frame -> -operand.real(frame) : frame -> -operand.integer(frame);
      case IS_NULL -> frame -> operand.evaluate(frame) == null;
      case CONVERT -> frame -> Numbers.convert((Number) operand.value(frame), from, to);
      case SATURATE -> frame -> Ops.saturate(operand.integer(frame));
      case TO_TEXT -> frame -> show(operand.evaluate(frame), from);
      case FROM_DYNAMIC, CAST -> frame -> fromDynamic(operand.evaluate(frame), to);
      case ENUM_VALUE -> frame -> ((EnumValue) operand.value(frame)).rawValue();
      case ENUM_OF -> frame -> ((EnumType) to).of(operand.value(frame));
      case INDEX ->
          frame -> {
            Object array = operand.value(frame);
            return element(array, Ops.index(operands[1].integer(frame), Ops.count(array)));
          };
      case COUNT, STR_LEN -> frame -> (long) Ops.count(operand.evaluate(frame));
      case ARRAY_BITS ->
          frame ->
              (long)
                  Ops.lengthInBits(
                      (List<?>) operand.evaluate(frame),
                      (e, i, last) -> ((Instance) e).lengthInBits(i, last));
      case CEIL -> frame -> Ops.truncate(Math.ceil(operand.real(frame)));
      case BITS -> frame -> (long) ((Instance) operand.value(frame)).lengthInBits();
      case TO_BYTES -> frame -> Ops.bytes(operand.integer(frame));
      case BITS_SINCE -> frame -> frame.position() - operand.integer(frame);
      default -> throw new IllegalArgumentException(expr.op() + " takes no operand");
    };
  }

  static Object element(Object array, int index) {
    return array instanceof byte[] bytes
        ? (Object) Byte.toUnsignedLong(bytes[index])
        : ((List<?>) array).get(index);
  }

  static String show(@Nullable Object value, Type type) {
    return type == Primitive.ULONG || type.element() == Primitive.ULONG
        ? Values.showUnsigned(value)
        : Values.show(value);
  }

  /** What a function gave, as a value of {@code type}; null stays null for a message or an enum. */
  static @Nullable Object fromDynamic(@Nullable Object value, Type type) {
    if (type instanceof StructType struct) {
      if (value != null && !(value instanceof Instance message && message.type().isA(struct))) {
        throw Ops.notA(struct.name());
      }
      return value;
    }
    if (type instanceof EnumType enumeration) {
      boolean ready =
          value == null || (value instanceof EnumType.Entry entry && entry.type() == type);
      return ready
          ? value
          : enumeration.of(requireNonNull(fromDynamic(value, enumeration.base().type())));
    }
    if (type.isInteger()) {
      return Numbers.convert(Values.asLong(value), Primitive.LONG, type);
    }
    if (type.isReal()) {
      return Numbers.convert(Values.asDouble(value), Primitive.DOUBLE, type);
    }
    return type == Primitive.BOOL ? (Object) Values.asBoolean(value) : Values.asText(value);
  }
}
