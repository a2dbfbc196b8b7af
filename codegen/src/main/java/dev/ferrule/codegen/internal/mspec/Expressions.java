package dev.ferrule.codegen.internal.mspec;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.ferrule.codegen.internal.mspec.Code.Level;
import dev.ferrule.mspec.internal.model.EnumType;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Logic;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Operator;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.codec.Functions;
import dev.ferrule.wire.codec.Ops;
import dev.ferrule.wire.codec.TextEncoding;
import dev.ferrule.wire.codec.Values;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes expressions as Java whose type is exactly that of the model. */
final class Expressions implements Expr.Visitor<Code> {
  /** The place of a message that is in no array. */
  static final CodeBlock NO_ITEM = CodeBlock.of("0, false");

  static final CodeBlock OWN_ITEM = CodeBlock.of("curItem, lastItem");

  private final JavaNames names;
  private final String buffer;
  private final String position;
  private final boolean hasItem;
  private final Map<Variable, Code> bound = new HashMap<>();

  /** Locals that hold a {@link Expr.Given} or a {@link Expr.Written}. */
  private final Map<Expr, Code> held = new HashMap<>();

  /** The field whose length the writer may know already. */
  private Step.@Nullable Field mainPart;

  /** {@code buffer} and {@code position} are Java; {@code hasItem} if {@link #OWN_ITEM} exists. */
  Expressions(JavaNames names, String buffer, String position, boolean hasItem) {
    this.names = names;
    this.buffer = buffer;
    this.position = position;
    this.hasItem = hasItem;
  }

  /** For where there is no reader, writer or array. */
  Expressions(JavaNames names) {
    this(names, "", "", false);
  }

  void bind(Variable variable, Code code) {
    bound.put(variable, code);
  }

  /**
   * In a record's own methods, reads its fields directly. The JIT compiler inlines no accessor
   * whose type is not loaded, as that of an optional which has always been null.
   */
  Expressions inside(StructType type) {
    if (type.isLeaf()) {
      type.components().forEach(field -> bind(field, Code.of("this.$N", names.accessor(field))));
    }
    return this;
  }

  void knowLengthOf(Step.Field part) {
    mainPart = part;
  }

  void hold(Expr expr, String local) {
    held.put(expr, Code.of("$N", local));
  }

  CodeBlock item() {
    return hasItem ? OWN_ITEM : NO_ITEM;
  }

  /** Whether evaluating may throw; false only where that is certain. */
  static boolean canFail(Expr expr) {
    return !expr.parts().stream().allMatch(Expressions::isSafe);
  }

  private static boolean isSafe(Expr part) {
    if (part instanceof Expr.Apply apply) {
      return switch (apply.op()) {
        case NOT,
            NEGATE,
            IS_NULL,
            ENUM_VALUE,
            ENUM_OF,
            COUNT,
            STR_LEN,
            TO_BYTES,
            BITS_SINCE,
            LAST_ITEM,
            CUR_ITEM,
            AT_END,
            REMAINING_BYTES,
            REMAINING_BITS,
            KNOWS_END,
            IS_CHECKED,
            AT_LEAST_ZERO,
            TO_TEXT ->
            true;
        default -> false;
      };
    }
    return part instanceof Expr.Literal
        || part instanceof Expr.Ref
        || part instanceof Expr.Conditional
        || part instanceof Expr.Given
        || part instanceof Expr.Written
        || (part instanceof Expr.Present checked && checked.operand() instanceof Expr.Given)
        || (part instanceof Expr.Present present && !present.operand().isNullable())
        || (part instanceof Expr.Member member
            && !member.variable().isDerived()
            && member.variable().role() != Variable.Role.ABSTRACT)
        || (part instanceof Expr.Binary binary
            && (!binary.operator().isDivision() || binary.right() instanceof Expr.Literal));
  }

  CodeBlock block(Expr expr) {
    return code(expr).block();
  }

  Code code(Expr expr) {
    return expr.accept(this);
  }

  @Override
  public Code literal(Expr.Literal literal) {
    return literal(literal, false);
  }

  @Override
  public Code ref(Expr.Ref ref) {
    return variable(ref.variable());
  }

  @Override
  public Code member(Expr.Member member) {
    return Code.of("$L.$N()", code(member.target()).primary(), names.accessor(member.variable()));
  }

  @Override
  public Code property(Expr.Property p) {
    return Code.of(
        "$L.$N()",
        code(p.target()).primary(),
        names.member((EnumType) p.target().type(), p.property().name()));
  }

  @Override
  public Code present(Expr.Present p) {
    if (p.operand() instanceof Expr.Given) {
      return unbox(code(p.operand()), p.type());
    }
    return p.operand().isNullable()
        ? present(code(p.operand()), p.type(), p.spelling())
        : code(p.operand());
  }

  @Override
  public Code binary(Expr.Binary binary) {
    return new Operators(this).binary(binary);
  }

  @Override
  public Code conditional(Expr.Conditional c) {
    return Code.of(
        Level.LOOSE,
        "$L$W? $L$W: $L",
        code(c.condition()).at(Level.OR),
        branch(c, c.then()),
        branch(c, c.otherwise()));
  }

  @Override
  public Code call(Expr.Call call) {
    return Code.of(
        "$T.FUNCTIONS.call($L)",
        names.functions(),
        arguments(CodeBlock.of("$S", call.function()), call));
  }

  @Override
  public Code digest(Expr.Digest digest) {
    CodeBlock check = names.parts().check(digest.algorithm());
    Expr.Span only = digest.inPlace();
    return only == null
        ? Code.of("$T.checksum($L)", Ops.class, arguments(check, digest))
        : Code.of("$L.checksum($L)", buffer, arguments(check, only));
  }

  @Override
  public Code span(Expr.Span span) {
    Code bytes = Code.of("$L.bytesBetween($L, $L)", buffer, code(span.from()), code(span.to()));
    return span.framing() == null
        ? bytes
        : Code.of("$L.content($L)", names.parts().packing(span.framing()), bytes);
  }

  @Override
  public Code textBits(Expr.TextBits bits) {
    return Code.of(
        "$T.$L.lengthInBits($L)", TextEncoding.class, bits.encoding(), code(bits.text()));
  }

  @Override
  public Code given(Expr.Given given) {
    return requireNonNull(held.get(given));
  }

  @Override
  public Code written(Expr.Written written) {
    return requireNonNull(held.get(written));
  }

  private CodeBlock arguments(CodeBlock first, Expr others) {
    return Code.list(
        Stream.concat(Stream.of(first), others.operands().stream().map(this::block)).toList());
  }

  Code variable(Variable variable) {
    Code local = bound.get(variable);
    if (local != null) {
      return local;
    }
    // An accessor knows nothing of the enclosing array.
    return variable.isDerived() && (hasItem || !variable.isAccessible())
        ? code(variable.definition())
        : Code.of("$N()", names.accessor(variable));
  }

  Code literal(Expr.Literal literal, boolean hex) {
    Object value = literal.value();
    if (value == null) {
      return Code.of(Level.UNARY, "($T) null", names.typeOf(literal.type(), true));
    }
    if (value instanceof Long number) {
      boolean isLong = literal.type() != Primitive.INT;
      return hex
          ? Code.hex(number, isLong)
          : Code.of(
              number < 0 ? Level.UNARY : Level.PRIMARY,
              "$L$L",
              number.toString(),
              isLong ? "L" : "");
    }
    if (value instanceof EnumType.Entry entry) {
      EnumType type = entry.type();
      return entry.isKnown()
          ? Code.of("$T.$N", names.classOf(type), names.member(type, entry.name()))
          : Code.of(
              "$T.of($L)",
              names.classOf(type),
              literal(new Expr.Literal(entry.rawValue(), type.base().type()), hex));
    }
    if (value instanceof byte[] bytes) {
      return Code.bytes(bytes);
    }
    if (value instanceof Number) {
      return Code.of(Level.UNARY, "$L$L", value.toString(), value instanceof Float ? "f" : "");
    }
    return Code.of(value instanceof String ? "$S" : "$L", value);
  }

  /** Unboxes too, so that {@code ==} never compares boxes. */
  Code present(Code nullable, Type type, String spelling) {
    Code checked = Code.of("$T.present($L, $S)", Ops.class, nullable, spelling);
    return unbox(checked, type);
  }

  Code unbox(Code boxed, Type type) {
    TypeName java = names.typeOf(type);
    return java.isPrimitive() ? Code.of("$L.$LValue()", boxed.primary(), java.toString()) : boxed;
  }

  /** Java would unbox a null branch if the other were primitive. */
  private CodeBlock branch(Expr.Conditional whole, Expr branch) {
    TypeName java = names.typeOf(whole.type());
    return whole.isNullable() && !branch.isNullable() && java.isPrimitive()
        ? CodeBlock.of("$T.valueOf($L)", java.box(), block(branch))
        : code(branch).at(Level.OR);
  }

  @Override
  public Code apply(Expr.Apply e) {
    Type type = e.type();
    return switch (e.op()) {
      case NOT -> not(e.operand());
      case NEGATE -> Code.of(Level.UNARY, "-$L", code(e.operand()).primary());
      case IS_NULL -> isNull(e.operand(), true);
      case CONVERT -> convert(code(e.operand()), e.operand().type(), type);
      case SATURATE -> ops("saturate", e.operand());
      case TO_TEXT -> show(code(e.operand()), e.operand().type());
      case FROM_DYNAMIC -> fromDynamic(code(e.operand()), type);
      case ENUM_VALUE -> Code.of("$L.value()", code(e.operand()).primary());
      case ENUM_OF -> Code.of("$T.of($L)", names.classOf(type), block(e.operand()));
      case CAST -> fromDynamic(code(e.operand()), type);
      case INDEX -> index(e.operand(), e.operands().get(1));
      case COUNT, STR_LEN -> count(e.operand());
      case ARRAY_BITS -> arrayBits(e.operand());
      case CEIL -> Code.of("$T.truncate($T.ceil($L))", Ops.class, Math.class, block(e.operand()));
      case BITS -> lengthInBits(e);
      case TO_BYTES -> ops("bytes", e.operand());
      case OWN_BITS -> Code.of("lengthInBits($L)", hasItem ? OWN_ITEM : "");
      case THIS -> Code.of("this");
      case BITS_SINCE -> Code.of(Level.SUM, "$L - $L", position, block(e.operand()));
      case LAST_ITEM -> Code.of(hasItem ? "lastItem" : "false");
      case CUR_ITEM -> Code.of(hasItem ? "curItem" : "0");
      case AT_END -> Code.of("$L.atEnd()", buffer);
      case REMAINING_BYTES -> Code.of("$L.remainingBytes()", buffer);
      case REMAINING_BITS -> Code.of("$L.remainingBits()", buffer);
      case IS_CHECKED -> Code.of("out.isChecked()");
      case KNOWS_END -> Code.of("out.knowsEnd()");
      case AT_LEAST_ZERO -> Code.of("$T.max(0L, $L)", Math.class, block(e.operand()));
      case FAIL -> ops("fail", e.operand());
      case OWN_VALUE -> Code.of("$T.ownValue($L, this)", Functions.class, block(e.operand()));
      case BUFFER -> Code.of(buffer);
    };
  }

  Code not(Expr operand) {
    if (operand instanceof Expr.Literal
        || (operand instanceof Expr.Binary test && test.operator().isEquality())) {
      return code(Logic.not(operand));
    }
    if (operand instanceof Expr.Binary either && either.operator() == Operator.OR) {
      return Code.of(
          Level.AND,
          "$L$W&& $L",
          not(either.left()).at(Level.AND),
          not(either.right()).at(Level.AND));
    }
    if (operand.is(Op.IS_NULL)) {
      return isNull(operand.operands().get(0), false);
    }
    return operand.is(Op.NOT)
        ? code(operand.operands().get(0))
        : Code.of(Level.UNARY, "!$L", code(operand).primary());
  }

  private Code isNull(Expr operand, boolean wanted) {
    return names.typeOf(operand.type(), operand.isNullable()).isPrimitive()
        ? Code.of(Level.UNARY, "$L$T.isNull($L)", wanted ? "" : "!", Objects.class, block(operand))
        : Code.of(
            Level.COMPARISON, "$L $L null", code(operand).at(Level.SUM), wanted ? "==" : "!=");
  }

  private static Code convert(Code value, Type from, Type to) {
    if (to.isInteger()) {
      Code whole = from.isReal() ? Code.of("$T.truncate($L)", Ops.class, value) : value;
      return to == Primitive.INT
          ? Code.of("$T.toInt($L)", Ops.class, whole)
          : from == Primitive.INT ? whole.cast("long") : whole;
    }
    Code real =
        from == Primitive.ULONG
            ? Code.of("$T.unsignedToDouble($L)", Ops.class, value)
            : from == Primitive.DOUBLE ? value : value.cast("double");
    return to == Primitive.FLOAT ? Code.of("$T.toFloat($L)", Ops.class, real) : real;
  }

  static Code show(Code value, Type type) {
    boolean unsigned = type == Primitive.ULONG || type.element() == Primitive.ULONG;
    return Code.of("$T.$L($L)", Values.class, unsigned ? "showUnsigned" : "show", value);
  }

  /** From an {@code Object}; null stays null for a message or an enum. */
  Code fromDynamic(Code value, Type type) {
    if (type instanceof StructType struct) {
      return Code.of(
          "$T.cast($L, $T.class, $S)", Ops.class, value, names.classOf(type), struct.name());
    }
    if (type instanceof EnumType) {
      return Code.of("$T.from($L)", names.classOf(type), value);
    }
    String method =
        type.isInteger()
            ? "asLong"
            : type.isReal() ? "asDouble" : type == Primitive.BOOL ? "asBoolean" : "asText";
    Code plain = Code.of("$T.$L($L)", Values.class, method, value);
    return type.isNumber()
        ? convert(plain, type.isReal() ? Primitive.DOUBLE : Primitive.LONG, type)
        : plain;
  }

  private Code count(Expr array) {
    return array.isNullable() ? ops("count", array) : size(code(array), array.type());
  }

  Code size(Code array, Type type) {
    return Code.of(
        "$L.$L",
        array.primary(),
        type == Primitive.TEXT ? "length()" : names.isJavaArray(type) ? "length" : "size()");
  }

  Code element(Code array, Type type, CodeBlock index) {
    if (type == Primitive.BYTES) {
      return Code.of(Level.LOOSE, "$L[$L] & 0xFF", array.primary(), index);
    }
    return Code.of(names.isJavaArray(type) ? "$L[$L]" : "$L.get($L)", array.primary(), index);
  }

  private Code index(Expr array, Expr index) {
    return element(
        code(array),
        array.type(),
        CodeBlock.of("$T.index($L, $L)", Ops.class, block(index), count(array).block()));
  }

  private Code lengthInBits(Expr.Apply length) {
    Code measured = Code.of("$L.lengthInBits()", code(length.operand()).primary());
    return mainPart != null && MainParts.isLengthOf(length, mainPart)
        ? Code.of(
            Level.LOOSE,
            "out.knowsLengthOf($L)$W? out.knownLength()$W: $L",
            variable(mainPart.variable()),
            measured)
        : measured;
  }

  private Code arrayBits(Expr array) {
    StructType element = (StructType) array.type().element();
    if (element.traits().fixedBits() != Layout.VARIES) {
      return Code.of("$T.length($L * $LL)", Ops.class, count(array), element.traits().fixedBits());
    }
    return element.traits().usesItem()
        ? Code.of(
            "$T.lengthInBits($L, $T::lengthInBits)",
            Ops.class,
            block(array),
            names.classOf(element))
        : ops("lengthInBits", array);
  }

  private Code ops(String method, Expr operand) {
    return Code.of("$T.$L($L)", Ops.class, method, block(operand));
  }
}
