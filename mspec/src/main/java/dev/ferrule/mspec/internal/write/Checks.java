package dev.ferrule.mspec.internal.write;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Logic;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.WriteStep;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects the steps of one leaf, and leaves out each check that cannot fail. */
final class Checks {
  /**
   * True while serializing unchecked. It is evaluated after a check has failed, so a valid message
   * never pays for it.
   */
  private static final Expr UNCHECKED = Logic.not(new Expr.Apply(Op.IS_CHECKED, Primitive.BOOL));

  private final StructType leaf;
  private final List<WriteStep> steps = new ArrayList<>();
  private final List<WriteStep> atEnd = new ArrayList<>();

  Checks(StructType leaf) {
    this.leaf = leaf;
  }

  /** Checks that do not depend on the position come last, where they split no run of fields. */
  List<WriteStep> steps() {
    return Stream.concat(steps.stream(), atEnd.stream()).toList();
  }

  void add(WriteStep step) {
    steps.add(step);
  }

  /** What parsing would make of an expression; null, with a doubt, if only parsing can tell. */
  @Nullable Expr foresee(Expr expr) {
    Expr foreseen = ReadPrediction.of(expr, leaf);
    if (foreseen == null) {
      doubt("", Logic.TRUE);
    }
    return foreseen;
  }

  /** The reason is made of strings and expressions. */
  void require(String field, Expr condition, Object... reason) {
    if (!condition.equals(Logic.TRUE)) {
      place(
          new WriteStep.Require(
              field,
              Logic.or(Logic.implies(ReadPrediction.isKnown(condition), condition), UNCHECKED),
              Logic.text(reason)));
    }
  }

  void doubt(String field, Expr condition) {
    if (condition.equals(Logic.TRUE)) {
      WriteStep always = new WriteStep.Doubt("", Logic.TRUE);
      if (!atEnd.contains(always)) {
        atEnd.add(always);
      }
    } else if (!condition.equals(Logic.FALSE)) {
      place(new WriteStep.Doubt(field, Logic.and(ReadPrediction.isKnown(condition), condition)));
    }
  }

  private void place(WriteStep check) {
    boolean positional =
        check
            .checks()
            .flatMap(expr -> expr.parts().stream())
            .anyMatch(part -> part.needsEnd() || part.isMark());
    (positional ? steps : atEnd).add(check);
  }
}
