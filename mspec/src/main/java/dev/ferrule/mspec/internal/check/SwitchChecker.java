package dev.ferrule.mspec.internal.check;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.StructType.Match;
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
      // A case sees all that its parent has read, so its parameters need only exist.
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
    ExprChecker constants = new ExprChecker(Scope.constant(), symbols);
    for (int i = 0; i < syntax.values().size(); i++) {
      Term term = syntax.values().get(i);
      if (term instanceof Term.Wildcard) {
        continue;
      }
      Expr input = inputs.get(i).expr();
      Layout layout = layoutOf(input);
      Expr.Literal value = constants.literal(term, input.type(), layout);
      if (value.value() == null && input instanceof Expr.Ref ref) {
        if (ref.variable().role() == Variable.Role.PARAMETER) {
          ref.variable().makeNullable();
        } else if (ref.variable().role() == Variable.Role.DISCRIMINATOR) {
          symbols.error(term.at(), "A discriminator is never null.");
        }
      }
      if (layout != null && !SimpleTypes.fits(value, layout)) {
        symbols.warning(
            term.at(),
            "This value is too wide for '"
                + inputs.get(i).spelling()
                + "', so the case can never match.");
      }
      type.matches().add(new Match(i, value));
    }
  }

  private @Nullable Layout layoutOf(Expr input) {
    TypeRef ref =
        input instanceof Expr.Ref r ? scope.ownerOf(r.variable()).declaredType(r.variable()) : null;
    return ref != null && SimpleTypes.isSimple(ref) ? SimpleTypes.plain(ref, symbols) : null;
  }

  private void warnIfUnreachable(StructType type, int index) {
    if (type.matches().stream().noneMatch(match -> match.value().type() == Primitive.ERROR)) {
      block.type.cases().subList(0, index).stream()
          .filter(earlier -> type.matches().containsAll(earlier.matches()))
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
