package dev.ferrule.codegen.internal.mspec;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Finds which of the values read so far the rest of a parse still uses. */
final class Liveness {
  private Liveness() {}

  /** The variables that parsing stores or looks at, from the start of this type or case on. */
  static Set<Variable> neededBy(StructType type) {
    Set<Variable> needed = new HashSet<>();
    Stream<Step> own = type.family().flatMap(StructType::ownSteps);
    Stream<Step> trailing = type.lineage().stream().flatMap(level -> level.after().stream());
    Stream<Expr> inputs =
        type.family().flatMap(level -> level.inputs().stream()).map(StructType.Input::expr);
    Stream.concat(Stream.concat(own, trailing).flatMap(Step::expressionsOnRead), inputs)
        .flatMap(expr -> expr.parts().stream())
        .forEach(
            part -> {
              if (part instanceof Expr.Ref ref) {
                needed.add(ref.variable());
              }
            });
    type.family().filter(StructType::isLeaf).forEach(leaf -> needed.addAll(leaf.components()));
    return needed;
  }

  /** What a case needs of its parents, in wire order. */
  static List<Variable> handedTo(StructType choice) {
    List<Variable> earlier = new ArrayList<>(choice.root().parameters());
    for (StructType level : requireNonNull(choice.parent()).lineage()) {
      level.before().forEach(step -> step.declared().ifPresent(earlier::add));
    }
    earlier.retainAll(neededBy(choice));
    return earlier;
  }
}
