package dev.ferrule.mspec.internal.check;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.Algorithm;
import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Logic;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Operator;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.syntax.Name;
import dev.ferrule.mspec.internal.syntax.Term;
import dev.ferrule.text.internal.Suggestions;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The functions of the expression language. */
final class Calls {
  private record Arity(int least, int most) {}

  private static final int MAX_ARGUMENTS = 250;
  private static final Map<String, Arity> FUNCTIONS =
      new TreeMap<>(
          Map.of(
              "COUNT", new Arity(1, 1),
              "STR_LEN", new Arity(1, 1),
              "ARRAY_SIZE_IN_BYTES", new Arity(1, 1),
              "CEIL", new Arity(1, 1),
              "CAST", new Arity(2, 2),
              "PADCOUNT", new Arity(2, 2),
              "XOR", new Arity(2, MAX_ARGUMENTS),
              "STATIC_CALL", new Arity(1, MAX_ARGUMENTS),
              "CHECKSUM", new Arity(1, 3),
              "CHECKSUM_OF", new Arity(2, MAX_ARGUMENTS)));

  private final Scope scope;
  private final Symbols symbols;
  private final ExprChecker checker;

  Calls(Scope scope, Symbols symbols, ExprChecker checker) {
    this.scope = scope;
    this.symbols = symbols;
    this.checker = checker;
  }

  Expr check(Term.Call call) {
    Arity arity = FUNCTIONS.get(call.name());
    if (arity == null) {
      String advice = Suggestions.didYouMean(call.name(), FUNCTIONS.keySet());
      return symbols.error(
          call.at(),
          "Unknown function '"
              + call.name()
              + "'."
              + (advice.isEmpty()
                  ? " Call your own as STATIC_CALL(\"" + call.name() + "\", ...)."
                  : advice));
    }
    int least = arity.least();
    int most = arity.most();
    List<Term> arguments = call.arguments();
    if (arguments.size() < least || arguments.size() > most) {
      String wanted =
          least == most
              ? "" + least
              : arguments.size() < least ? "at least " + least : "at most " + most;
      return symbols.error(
          call.at(),
          call.name() + " takes " + wanted + " argument(s), but has " + arguments.size() + ".");
    }
    Term first = arguments.get(0);
    return switch (call.name()) {
      case "COUNT" -> count(first);
      case "STR_LEN" ->
          new Expr.Apply(Op.STR_LEN, Primitive.INT, checker.asNullable(Primitive.TEXT, first));
      case "ARRAY_SIZE_IN_BYTES" -> arraySize(first);
      case "CEIL" -> ceil(first);
      case "CAST" -> cast(first, arguments.get(1));
      case "PADCOUNT" ->
          new Expr.Conditional(
              checker.condition(arguments.get(1)), count(first), Expr.Literal.of(0), Primitive.INT);
      case "XOR" -> xor(call);
      case "STATIC_CALL" -> staticCall(arguments);
      default -> checksum(call);
    };
  }

  private Expr count(Term term) {
    Expr array = checker.check(term);
    return array.type().isArray() || array.type() == Primitive.ERROR
        ? new Expr.Apply(Op.COUNT, Primitive.INT, array)
        : symbols.error(term.at(), "Expected an array, found " + array.type() + ".");
  }

  /** Integers inside stay integers, hence the idiom {@code CEIL(bits / 8.0)}. */
  private Expr ceil(Term term) {
    Expr real = new Conversions(symbols).to(Primitive.DOUBLE, checker.check(term), term.at());
    return new Expr.Apply(Op.CEIL, Primitive.LONG, real);
  }

  private Expr arraySize(Term term) {
    Expr array = checker.check(term);
    if (array.type() == Primitive.BYTES || array.type() == Primitive.ERROR) {
      return new Expr.Apply(Op.COUNT, Primitive.INT, array);
    }
    return array.type().element() instanceof StructType
        ? Names.bytes(new Expr.Apply(Op.ARRAY_BITS, Primitive.INT, array))
        : symbols.error(
            term.at(), "Expected an array of a complex type. For others, multiply COUNT.");
  }

  private Expr cast(Term value, Term type) {
    Expr expr = checker.check(value);
    Type target = symbols.named(new Name(type.spelling(), type.at()));
    return new Conversions(symbols).toNullable(target, expr, value.at());
  }

  private Expr staticCall(List<Term> arguments) {
    if (!(arguments.get(0) instanceof Term.Literal literal
        && literal.value() instanceof String name)) {
      return symbols.error(arguments.get(0).at(), "Expected the function's name in double quotes.");
    }
    symbols.callsFunctions = true;
    List<Expr> operands = arguments.stream().skip(1).map(this::argument).toList();
    return new Expr.Call(name.substring(name.lastIndexOf('.') + 1), operands);
  }

  private Expr argument(Term term) {
    Expr value = checker.check(term);
    Block block = scope.block();
    boolean ownValue =
        scope.isValue(term)
            && value instanceof Expr.Ref ref
            && ref.variable().role() != Variable.Role.LOCAL;
    if (!ownValue || block == null || block.type.isDataIo()) {
      return value;
    }
    Expr holder = new Expr.Apply(Op.THIS, block.type);
    // In a manual field's length, PLC4X passes the enclosing message. If the field's value is a
    // message too, the function's parameter type cannot choose between them, so PLC4X's rule holds.
    return scope.isManualLength() && value.type() instanceof StructType
        ? holder
        : new Expr.Apply(Op.OWN_VALUE, Primitive.DYNAMIC, value, holder);
  }

  private Expr xor(Term.Call call) {
    Conversions convert = new Conversions(symbols);
    Expr result = checker.check(call.arguments().get(0));
    for (Term term : call.arguments().subList(1, call.arguments().size())) {
      result =
          result.type() == Primitive.BOOL
              ? Logic.compare(
                  Conversions.present(result), Operator.UNEQUAL, checker.as(Primitive.BOOL, term))
              : checker.integers(
                  Operator.XOR,
                  convert.toInteger(result, call.at()),
                  convert.toInteger(checker.check(term), term.at()),
                  call.at());
    }
    return result;
  }

  private Expr checksum(Term.Call call) {
    List<Term> arguments = call.arguments();
    Algorithm algorithm =
        Checksums.find(arguments.get(0).spelling(), arguments.get(0).at(), symbols);
    Block block = scope.block();
    if (block == null) {
      return symbols.error(call.at(), "Expected a constant here.");
    }
    if (call.name().equals("CHECKSUM_OF")) {
      return new Expr.Digest(algorithm, arguments.stream().skip(1).map(this::piece).toList());
    }
    Expr from =
        arguments.size() > 1
            ? edge(earlier(arguments.get(1)), 0)
            : requireNonNull(symbols.blocks.get(block.type.root())).mark(0);
    Expr to = arguments.size() > 2 ? edge(earlier(arguments.get(2)), 1) : block.mark(scope.index());
    return new Expr.Digest(algorithm, List.of(new Expr.Span(from, to, null)));
  }

  /** A constant byte, or an earlier field without its stuffing and its terminator. */
  private Expr piece(Term term) {
    if (term instanceof Term.Literal literal) {
      return literal.value() instanceof Long value && value >>> 8 == 0
          ? new Expr.Literal(new byte[] {value.byteValue()}, Primitive.BYTES)
          : symbols.error(term.at(), "Expected one byte, or the name of an earlier field.");
    }
    Variable field = earlier(term);
    return new Expr.Span(
        edge(field, 0),
        edge(field, 1),
        field == null ? null : scope.ownerOf(field).framingOf(field));
  }

  /** Null after an error. */
  private @Nullable Variable earlier(Term term) {
    Expr field =
        new ExprChecker(
                new Scope(scope.block(), scope.index(), Scope.Phase.READ, Map.of()), symbols)
            .check(term);
    if (field instanceof Expr.Ref ref && ref.variable().role() != Variable.Role.PARAMETER) {
      return ref.variable();
    }
    if (field.type() != Primitive.ERROR) {
      symbols.error(term.at(), "Expected the name of an earlier field.");
    }
    return null;
  }

  /** The position of a field's start, or with {@code side} 1 of its end. */
  private Expr edge(@Nullable Variable field, int side) {
    if (field == null) {
      return Symbols.BROKEN;
    }
    Block owner = scope.ownerOf(field);
    return owner.mark(owner.indexOf(field) + side);
  }
}
