package dev.ferrule.mspec.internal.interpret;

import static dev.ferrule.mspec.internal.interpret.Evaluator.ofBit;
import static dev.ferrule.mspec.internal.interpret.Evaluator.ofInteger;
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
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.wire.EnumValue;
import dev.ferrule.wire.codec.ByteCheck;
import dev.ferrule.wire.codec.Functions;
import dev.ferrule.wire.codec.Ops;
import dev.ferrule.wire.codec.Packing;
import dev.ferrule.wire.codec.Values;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns expressions into evaluators, for use while reading or on a finished message. */
final class Evaluators implements Expr.Visitor<Evaluator> {
  private final Interpreter interpreter;
  private final boolean reading;

  Evaluators(Interpreter interpreter, boolean reading) {
    this.interpreter = interpreter;
    this.reading = reading;
  }

  Evaluator compile(Expr expr) {
    return expr.accept(this);
  }

  /**
   * Compiles an expression that only validates. It gives {@code fallback} if it needs a peeked
   * field that the message was built without.
   */
  Evaluator check(Expr expr, @Nullable Object fallback) {
    // A virtual field of a nested message may itself depend on a peeked field.
    boolean mayPeek =
        expr.reaches(
            part ->
                part instanceof Expr.Member
                    || (part instanceof Expr.Ref ref && ref.variable().isPeeked()));
    return mayPeek ? Peeks.orElse(compile(expr), fallback) : compile(expr);
  }

  @Override
  public Evaluator literal(Expr.Literal literal) {
    Object value = literal.value();
    return frame -> value;
  }

  @Override
  public Evaluator ref(Expr.Ref ref) {
    return variable(ref.variable());
  }

  @Override
  public Evaluator member(Expr.Member member) {
    Evaluator target = compile(member.target());
    Variable variable = member.variable();
    if (variable.role() == Role.DATA && !variable.isPeeked()) {
      return frame -> ((Instance) target.value(frame)).stored(variable);
    }
    return frame -> Peeks.require(((Instance) target.value(frame)).valueOf(variable), variable);
  }

  @Override
  public Evaluator property(Expr.Property property) {
    Evaluator target = compile(property.target());
    return frame -> ((EnumType.Entry) target.value(frame)).get(property.property());
  }

  @Override
  public Evaluator present(Expr.Present present) {
    Evaluator operand = compile(present.operand());
    return present.operand().isNullable() && !(present.operand() instanceof Expr.Given)
        ? frame -> Ops.present(operand.evaluate(frame), present.spelling())
        : operand;
  }

  @Override
  public Evaluator conditional(Expr.Conditional choice) {
    Evaluator[] operands = operandsOf(choice);
    return frame -> operands[operands[0].test(frame) ? 1 : 2].evaluate(frame);
  }

  @Override
  public Evaluator call(Expr.Call call) {
    Evaluator[] operands = operandsOf(call);
    return frame ->
        interpreter.call(
            call.function(),
            Arrays.stream(operands).map(operand -> operand.evaluate(frame)).toArray(),
            frame);
  }

  @Override
  public Evaluator digest(Expr.Digest digest) {
    ByteCheck check = digest.algorithm().check();
    Expr.Span only = digest.inPlace();
    if (only == null) {
      Evaluator[] pieces = operandsOf(digest);
      return frame ->
          Ops.checksum(
              check,
              Arrays.stream(pieces)
                  .map(piece -> (byte[]) piece.value(frame))
                  .toArray(byte[][]::new));
    }
    Evaluator[] marks = operandsOf(only);
    return frame -> {
      long from = marks[0].integer(frame);
      int to = (int) marks[1].integer(frame);
      return reading ? frame.in().checksum(check, from, to) : frame.out().checksum(check, from, to);
    };
  }

  @Override
  public Evaluator span(Expr.Span span) {
    Evaluator[] marks = operandsOf(span);
    Packing packing = span.framing() == null ? null : Packings.of(span.framing());
    return frame -> {
      long from = marks[0].integer(frame);
      int to = (int) marks[1].integer(frame);
      byte[] bytes =
          reading ? frame.in().bytesBetween(from, to) : frame.out().bytesBetween(from, to);
      return packing == null ? bytes : packing.content(bytes);
    };
  }

  @Override
  public Evaluator textBits(Expr.TextBits bits) {
    Evaluator text = compile(bits.text());
    return frame -> bits.encoding().lengthInBits((String) text.evaluate(frame));
  }

  @Override
  public Evaluator given(Expr.Given given) {
    int index = interpreter.writing().given(given.parameter().owner()).indexOf(given.parameter());
    return frame -> frame.given.length == 0 ? null : frame.given[index];
  }

  @Override
  public Evaluator written(Expr.Written written) {
    int slot = written.variable().slot();
    return frame -> frame.slots[slot];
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
    return variable.isPeeked()
        ? frame -> Peeks.require(frame.slots[slot], variable)
        : frame -> frame.slots[slot];
  }

  @Override
  public Evaluator binary(Expr.Binary expr) {
    Evaluator left = compile(expr.left());
    Evaluator right = compile(expr.right());
    Operator operator = expr.operator();
    boolean unsigned = expr.isUnsigned();
    if (expr.left().type().isInteger()
        && !expr.left().isNullable()
        && !unsigned
        && expr.right() instanceof Expr.Literal literal
        && literal.value() instanceof Long constant) {
      return withConstant(left, operator, constant);
    }
    if (operator.isEquality()) {
      boolean equal = operator == Operator.EQUAL;
      return frame -> Ops.same(left.evaluate(frame), right.evaluate(frame)) == equal;
    }
    if (operator == Operator.AND) {
      return ofBit(frame -> left.test(frame) && right.test(frame));
    }
    if (operator == Operator.OR) {
      return ofBit(frame -> left.test(frame) || right.test(frame));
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

  /** Most operators in a spec have a constant on their right, and need no second call. */
  private static Evaluator withConstant(Evaluator left, Operator operator, long right) {
    return switch (operator) {
      case EQUAL -> ofBit(frame -> left.integer(frame) == right);
      case UNEQUAL -> ofBit(frame -> left.integer(frame) != right);
      case LESS -> ofBit(frame -> left.integer(frame) < right);
      case AT_MOST -> ofBit(frame -> left.integer(frame) <= right);
      case GREATER -> ofBit(frame -> left.integer(frame) > right);
      case AT_LEAST -> ofBit(frame -> left.integer(frame) >= right);
      case PLUS -> ofInteger(frame -> left.integer(frame) + right);
      case MINUS -> ofInteger(frame -> left.integer(frame) - right);
      default -> frame -> operator.apply(left.integer(frame), right, false);
    };
  }

  @Override
  public Evaluator apply(Expr.Apply expr) {
    Evaluator[] operands = operandsOf(expr);
    Evaluator operand = operands.length == 0 ? frame -> null : operands[0];
    Type from = operands.length == 0 ? Primitive.NULL : expr.operand().type();
    Type to = expr.type();
    return switch (expr.op()) {
      case OWN_BITS -> frame -> (long) frame.self().lengthInBits(frame.curItem, frame.lastItem);
      case THIS -> Frame::self;
      case OWN_VALUE -> frame -> Functions.ownValue(operand.evaluate(frame), frame.self());
      case LAST_ITEM -> frame -> frame.lastItem;
      case CUR_ITEM -> frame -> (long) frame.curItem;
      case AT_END -> reading ? frame -> frame.in().atEnd() : frame -> frame.out().atEnd();
      case REMAINING_BYTES ->
          reading
              ? frame -> (long) frame.in().remainingBytes()
              : frame -> (long) frame.out().remainingBytes();
      case REMAINING_BITS -> frame -> (long) frame.out().remainingBits();
      case IS_CHECKED -> frame -> frame.out().isChecked();
      case KNOWS_END -> ofBit(frame -> frame.out().knowsEnd());
      case BUFFER -> reading ? Frame::in : Frame::out;
      case FAIL -> frame -> Ops.fail((String) operand.value(frame));
      case AT_LEAST_ZERO -> frame -> Math.max(0, operand.integer(frame));
      case NOT -> ofBit(frame -> !operand.test(frame));
      case NEGATE -> to.isReal() ? frame -> -operand.real(frame) : frame -> -operand.integer(frame);
      case IS_NULL -> ofBit(frame -> operand.evaluate(frame) == null);
      case CONVERT -> convert(operand, from, to);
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
      case COUNT, STR_LEN -> ofInteger(frame -> Ops.count(operand.evaluate(frame)));
      case ARRAY_BITS ->
          frame ->
              (long)
                  Ops.lengthInBits(
                      (List<?>) operand.evaluate(frame),
                      (e, i, last) -> ((Instance) e).lengthInBits(i, last));
      case CEIL -> frame -> Ops.truncate(Math.ceil(operand.real(frame)));
      case BITS -> frame -> (long) ((Instance) operand.value(frame)).lengthInBits();
      case TO_BYTES -> bytes(expr.operand(), operand);
      case BITS_SINCE -> frame -> frame.position() - operand.integer(frame);
    };
  }

  private static Evaluator convert(Evaluator operand, Type from, Type to) {
    if (from.isInteger() && to.isInteger()) {
      return to == Primitive.INT ? frame -> (long) Ops.toInt(operand.integer(frame)) : operand;
    }
    return frame -> Numbers.convert((Number) operand.value(frame), from, to);
  }

  private Evaluator bytes(Expr bits, Evaluator compiled) {
    if (!bits.is(Op.BITS)) {
      return ofInteger(frame -> Ops.bytes(compiled.integer(frame)));
    }
    // Nearly every implicit field asks this, so the bits are not boxed on the way.
    Evaluator message = compile(bits.operands().get(0));
    return ofInteger(frame -> Ops.bytes(((Instance) message.value(frame)).lengthInBits()));
  }

  private Evaluator[] operandsOf(Expr expr) {
    return expr.operands().stream().map(this::compile).toArray(Evaluator[]::new);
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
