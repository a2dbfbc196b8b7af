package dev.ferrule.mspec.internal.check;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.syntax.Name;
import dev.ferrule.mspec.internal.syntax.Term;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.Checksum;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The functions of the expression language. */
final class Calls {
  private static final List<String> NAMES =
      List.of(
          "COUNT",
          "STR_LEN",
          "ARRAY_SIZE_IN_BYTES",
          "CEIL",
          "CAST",
          "PADCOUNT",
          "STATIC_CALL",
          "CHECKSUM");

  private final Scope scope;
  private final Symbols symbols;
  private final ExprChecker checker;

  Calls(Scope scope, Symbols symbols, ExprChecker checker) {
    this.scope = scope;
    this.symbols = symbols;
    this.checker = checker;
  }

  Expr check(Term.Call call) {
    if (!NAMES.contains(call.name())) {
      String advice = Suggestions.didYouMean(call.name(), NAMES);
      return symbols.error(
          call.at(),
          "Unknown function '"
              + call.name()
              + "'."
              + (advice.isEmpty()
                  ? " Call your own as STATIC_CALL(\"" + call.name() + "\", ...)."
                  : advice));
    }
    int least = call.name().equals("CAST") || call.name().equals("PADCOUNT") ? 2 : 1;
    int most =
        call.name().equals("STATIC_CALL")
            ? Integer.MAX_VALUE
            : call.name().equals("CHECKSUM") ? 3 : least;
    List<Term> arguments = call.arguments();
    if (arguments.size() < least || arguments.size() > most) {
      String wanted =
          least == most
              ? "" + least
              : arguments.isEmpty() ? "at least " + least : "at most " + most;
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
              checker.as(Primitive.BOOL, arguments.get(1)),
              count(first),
              Expr.Literal.of(0),
              Primitive.INT);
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
    List<Expr> operands = arguments.stream().skip(1).map(checker::check).toList();
    return new Expr.Call(name.substring(name.lastIndexOf('.') + 1), operands);
  }

  private Expr checksum(Term.Call call) {
    List<Term> arguments = call.arguments();
    String name = arguments.get(0).spelling();
    Optional<Checksum> algorithm = Checksum.named(name);
    Block block = scope.block();
    if (algorithm.isEmpty()) {
      List<String> known = Arrays.stream(Checksum.values()).map(Checksum::catalogueName).toList();
      return symbols.error(
          arguments.get(0).at(),
          "Unknown checksum "
              + Texts.quote(name)
              + "."
              + Suggestions.didYouMean(name, known)
              + " There are "
              + String.join(", ", known)
              + ".");
    }
    if (block == null) {
      return symbols.error(call.at(), "Expected a constant here.");
    }
    Expr from =
        arguments.size() > 1
            ? edge(arguments.get(1), 0)
            : requireNonNull(symbols.blocks.get(block.type.root())).mark(0);
    Expr to = arguments.size() > 2 ? edge(arguments.get(2), 1) : block.mark(scope.index());
    return new Expr.Digest(algorithm.get(), from, to);
  }

  /** The position of an earlier field's start, or with {@code side} 1 of its end. */
  private Expr edge(Term term, int side) {
    Scope earlier = new Scope(scope.block(), scope.index(), Scope.Phase.READ, Map.of());
    Expr field = new ExprChecker(earlier, symbols).check(term);
    if (field instanceof Expr.Ref ref && ref.variable().role() != Variable.Role.PARAMETER) {
      Block owner = scope.ownerOf(ref.variable());
      return owner.mark(owner.indexOf(ref.variable()) + side);
    }
    return field.type() == Primitive.ERROR
        ? field
        : symbols.error(term.at(), "Expected the name of an earlier field.");
  }
}
