package dev.ferrule.mspec.internal.write;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Logic;
import dev.ferrule.mspec.internal.model.Operator;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.mspec.internal.model.WriteStep;
import java.util.List;

/** Goes through a leaf as parsing would, and requires that it would take the same turns. */
final class LeafSteps {
  private final StructType leaf;
  private final Writing writing;
  private final Checks checks;

  LeafSteps(StructType leaf, Writing writing) {
    this.leaf = leaf;
    this.writing = writing;
    this.checks = new Checks(leaf);
  }

  List<WriteStep> steps() {
    leaf.root().parameters().stream().filter(leaf::stores).forEach(this::requireAsGiven);
    List<StructType> lineage = leaf.lineage();
    for (StructType level : lineage) {
      if (level.parent() != null) {
        requireChosen(level.parent(), level);
      }
      level.before().forEach(this::add);
    }
    for (int i = lineage.size() - 1; i >= 0; i--) {
      lineage.get(i).after().forEach(this::add);
    }
    return checks.steps();
  }

  private void requireAsGiven(Variable parameter) {
    Expr given = ReadPrediction.argument(parameter);
    Expr kept = new Expr.Ref(parameter);
    checks.require(
        parameter.name(),
        Logic.compare(kept, Operator.EQUAL, given),
        "expected ",
        given,
        ", as the enclosing message passes it, found ",
        kept);
  }

  private void requireChosen(StructType parent, StructType choice) {
    for (StructType.Match match : choice.matches()) {
      StructType.Input input = parent.inputs().get(match.index());
      // What the case determines must be compared with what is passed, not with itself.
      Expr value =
          input.expr() instanceof Expr.Ref ref
                  && ref.variable().role() == Role.PARAMETER
                  && !leaf.stores(ref.variable())
              ? ReadPrediction.argument(ref.variable())
              : input.expr() instanceof Expr.Ref ref && leaf.stores(ref.variable())
                  ? ref
                  : checks.foresee(input.expr());
      if (value != null) {
        checks.require(
            "",
            match.test(value),
            choice + " is not the case for " + input.spelling() + " = ",
            value);
      }
    }
    for (StructType earlier : parent.cases().subList(0, parent.cases().indexOf(choice))) {
      if (earlier.matches().stream()
          .noneMatch(match -> choice.matches().stream().anyMatch(match::excludes))) {
        checks.require(
            "",
            Logic.not(wouldChoose(parent, earlier, choice)),
            "with these values " + choice + " would parse as " + earlier);
      }
    }
  }

  /** Whether an earlier case would match, given that the later one does. */
  private Expr wouldChoose(StructType parent, StructType earlier, StructType later) {
    Expr chosen = Logic.TRUE;
    for (StructType.Match match : earlier.matches()) {
      if (later.matches().stream().noneMatch(match::covers)) {
        Expr value = checks.foresee(parent.inputs().get(match.index()).expr());
        chosen = value == null ? Logic.FALSE : Logic.and(chosen, match.test(value));
      }
    }
    return chosen;
  }

  private void add(Step step) {
    if (step instanceof Step.Field field) {
      new FieldChecks(leaf, field, writing, checks).add();
    } else if (step instanceof Step.Validation rule) {
      Expr condition = checks.foresee(rule.condition());
      if (condition != null) {
        checks.require("", condition, rule.message());
      }
    } else if (step instanceof WriteStep same) {
      checks.add(same);
    }
  }
}
