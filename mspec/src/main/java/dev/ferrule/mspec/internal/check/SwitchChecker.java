package dev.ferrule.mspec.internal.check;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.StructType.Match;
import dev.ferrule.mspec.internal.model.Type;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.syntax.Syntax.CaseDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.SwitchDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeRef;
import dev.ferrule.mspec.internal.syntax.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks a {@code typeSwitch}: its inputs, the values of its cases, and then their bodies. */
final class SwitchChecker {
  private final Block block;
  private final Symbols symbols;
  private final Scope scope;
  private final ExprChecker checker;

  SwitchChecker(Block block, Symbols symbols) {
    this.block = block;
    this.symbols = symbols;
    this.scope = new Scope(block, block.switchIndex, Scope.Phase.READ);
    this.checker = new ExprChecker(scope, symbols);
  }

  void check(SwitchDecl choice) {
    for (Term term : choice.inputs()) {
      block.type.inputs().add(new StructType.Input(term.spelling(), input(term)));
    }
    for (int i = 0; i < choice.cases().size(); i++) {
      CaseDecl syntax = choice.cases().get(i);
      Block body = block.cases.get(i);
      matches(syntax, body.type);
      warnIfUnreachable(body.type, i);
      // A case can use every field that its parent has read, so only check that its parameters name
      // something.
      syntax
          .parameters()
          .forEach(p -> checker.check(new Term.Word(p.name().at(), p.name().text())));
      new BodyChecker(body, symbols).check();
    }
    block.type.variables().stream()
        .filter(v -> v.role() == Variable.Role.ABSTRACT)
        .forEach(this::requireInEveryCase);
  }

  private Expr input(Term term) {
    Expr input = checker.check(term);
    if (input.type() == Primitive.DYNAMIC) {
      return symbols.error(
          term.at(), "Put the function's result in a virtual field, and switch on that.");
    }
    return input.type() instanceof StructType
            || input.type().isArray()
            || input.type() == Primitive.NULL
        ? symbols.error(
            term.at(), "A typeSwitch cannot compare " + input.type() + ". Name a simple value.")
        : input;
  }

  private void matches(CaseDecl syntax, StructType type) {
    List<StructType.Input> inputs = block.type.inputs();
    if (syntax.values().size() > inputs.size()) {
      symbols.error(
          syntax.values().get(inputs.size()).at(),
          "This case has "
              + syntax.values().size()
              + " values, but its typeSwitch has "
              + inputs.size()
              + ".");
      return;
    }
    for (int i = 0; i < syntax.values().size(); i++) {
      Term term = syntax.values().get(i);
      if (!(term instanceof Term.Wildcard)) {
        StructType.Input input = inputs.get(i);
        List<Term> choices = term instanceof Term.OneOf several ? several.choices() : List.of(term);
        type.matches()
            .add(new Match(i, choices.stream().map(choice -> range(choice, input)).toList()));
      }
    }
  }

  private StructType.Range range(Term term, StructType.Input input) {
    if (!(term instanceof Term.Range range)) {
      Expr.Literal value = value(term, input);
      return new StructType.Range(value, value);
    }
    Expr.Literal from = value(range.from(), input);
    Expr.Literal to = value(range.to(), input);
    Type type = input.expr().type();
    boolean rises =
        type == Primitive.ULONG
            ? Long.compareUnsigned(from.asLong(), to.asLong()) <= 0
            : from.asLong() <= to.asLong();
    if (from.type() != Primitive.ERROR
        && to.type() != Primitive.ERROR
        && !(from.value() instanceof Long && to.value() instanceof Long && rises)) {
      symbols.error(range.at(), "A range goes from one integer up to another, as in '1'..'9'.");
    }
    return new StructType.Range(from, to);
  }

  private Expr.Literal value(Term term, StructType.Input input) {
    if (term instanceof Term.Binary binary && binary.operator().equals("|")) {
      symbols.warning(
          term.at(),
          "This is one value, with the bits of both. For either of two, write '1' | '2'.");
    }
    Layout layout = layoutOf(input.expr());
    Expr.Literal value =
        new ExprChecker(Scope.constant(), symbols).literal(term, input.expr().type(), layout);
    if (value.value() == null && input.expr() instanceof Expr.Ref ref) {
      if (ref.variable().role() == Variable.Role.PARAMETER) {
        ref.variable().makeNullable();
      } else if (ref.variable().role() == Variable.Role.DISCRIMINATOR) {
        symbols.error(term.at(), "A discriminator is never null.");
      }
    }
    if (layout != null && !SimpleTypes.fits(value, layout)) {
      symbols.warning(
          term.at(),
          "This value is too wide for '" + input.spelling() + "', so the case can never match.");
    }
    return value;
  }

  private @Nullable Layout layoutOf(Expr input) {
    TypeRef ref =
        input instanceof Expr.Ref r ? scope.ownerOf(r.variable()).declaredType(r.variable()) : null;
    return ref != null && SimpleTypes.isSimple(ref) ? SimpleTypes.plain(ref, symbols) : null;
  }

  private void warnIfUnreachable(StructType type, int index) {
    if (type.matches().stream()
        .flatMap(match -> match.ranges().stream())
        .noneMatch(range -> range.from().type() == Primitive.ERROR)) {
      block.type.cases().subList(0, index).stream()
          .filter(
              earlier ->
                  earlier.matches().stream()
                      .allMatch(wide -> type.matches().stream().anyMatch(wide::covers)))
          .findFirst()
          .ifPresent(
              earlier ->
                  symbols.warning(
                      type.location(), "This case can never match: " + earlier + " comes first."));
    }
  }

  private void requireInEveryCase(Variable promised) {
    for (StructType leaf : block.type.family().filter(StructType::isLeaf).toList()) {
      Variable given = requireNonNull(leaf.find(promised.name()));
      boolean fits =
          given.type().equals(promised.type())
              || (given.type() instanceof StructType a
                  && promised.type() instanceof StructType b
                  && a.isA(b));
      if (given.role() == Variable.Role.ABSTRACT) {
        symbols.error(
            leaf.location(), leaf + " lacks the abstract field '" + promised.name() + "'. Add it.");
      } else if (!fits && given.type() != Primitive.ERROR && promised.type() != Primitive.ERROR) {
        symbols.error(
            given.location(),
            "Give '" + given.name() + "' the type that it has as an abstract field.");
      } else {
        symbols.demanded.putIfAbsent(given, given.location());
      }
    }
  }
}
