package dev.ferrule.mspec.internal.write;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Op;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What can be told of a spec's types from what they hold, and from where they are used. */
final class TypeFacts {
  private final List<StructType> leaves;
  private final Set<StructType> ragged;
  private final Set<StructType> soft;
  private final Set<StructType> rounding;
  private final Set<StructType> lookingAhead;
  private final Set<StructType> followed = new HashSet<>();

  TypeFacts(Spec spec) {
    leaves = spec.types().values().stream().filter(StructType::isLeaf).toList();
    ragged = holders(leaf -> !fillsBytes(leaf.steps()));
    soft = holders(leaf -> leaf.steps().stream().anyMatch(TypeFacts::failsSoftly));
    rounding = holders(leaf -> layouts(leaf).flatMap(Layout::parts).anyMatch(TypeFacts::rounds));
    lookingAhead = holders(leaf -> leaf.steps().stream().anyMatch(TypeFacts::looksAhead));
    for (int known = -1; known != followed.size(); ) {
      known = followed.size();
      leaves.forEach(this::findFollowed);
    }
  }

  /** Whether it is sure to take whole bytes. */
  boolean isWholeBytes(Layout layout) {
    return addsWholeBytes(layout) && nestedRoots(layout).noneMatch(ragged::contains);
  }

  /** Whether reading it may fail softly. */
  boolean failsSoftly(Layout layout) {
    return layout.parts().anyMatch(Layout.Manual.class::isInstance)
        || nestedRoots(layout).anyMatch(soft::contains);
  }

  /** Whether writing may round a float, so that parsing gives a near one. */
  boolean rounds(StructType type) {
    return rounding.contains(type.root());
  }

  /** Whether this is a part of a frame that may look at what follows it there. */
  boolean looksPastItsEnd(StructType type) {
    return followed.contains(type.root()) && lookingAhead.contains(type.root());
  }

  /** Whether the input, or the enclosing size, always ends with this field. */
  boolean isAlwaysLast(StructType leaf, Step.Field field) {
    List<Step> steps = leaf.steps();
    int index = steps.size() - 1;
    while (steps.get(index).declared().orElse(null) != field.variable()) {
      if (steps.get(index--).fixedBits() != 0) {
        return false;
      }
    }
    return !followed.contains(leaf.root());
  }

  static Stream<StructType> nestedRoots(Layout layout) {
    return layout
        .parts()
        .flatMap(
            part ->
                Stream.ofNullable(
                    part instanceof Layout.Nested nested ? nested.type().root() : null));
  }

  private void findFollowed(StructType leaf) {
    for (Step step : leaf.steps()) {
      if (step instanceof Step.Field field
          && nestedRoots(field.layout()).anyMatch(root -> !followed.contains(root))) {
        boolean last = isAlwaysLast(leaf, field);
        for (Layout part : field.layout().parts().toList()) {
          last = part instanceof Layout.Window || (last && !(part instanceof Layout.Repeated));
          if (part instanceof Layout.Nested nested && !last) {
            followed.add(nested.type().root());
          }
        }
      }
    }
  }

  /** The roots that have such a leaf, and those that hold one of them at any depth. */
  private Set<StructType> holders(Predicate<StructType> test) {
    Set<StructType> found = new HashSet<>();
    leaves.stream().filter(test).forEach(leaf -> found.add(leaf.root()));
    for (int known = 0; known != found.size(); ) {
      known = found.size();
      for (StructType leaf : leaves) {
        if (!found.contains(leaf.root())
            && layouts(leaf).flatMap(TypeFacts::nestedRoots).anyMatch(found::contains)) {
          found.add(leaf.root());
        }
      }
    }
    return found;
  }

  private static Stream<Layout> layouts(StructType leaf) {
    return leaf.steps().stream()
        .flatMap(
            step -> Stream.ofNullable(step instanceof Step.Field field ? field.layout() : null));
  }

  /** Nested types of varying size are taken on trust here, and judged on their own. */
  private static boolean fillsBytes(List<Step> steps) {
    long fixed = 0;
    for (Step step : steps) {
      if (step.fixedBits() != Layout.VARIES) {
        fixed += step.fixedBits();
      } else if (!addsWholeBytes(
          step instanceof Step.Field field ? field.layout() : ((Step.Padding) step).item())) {
        return false;
      }
    }
    return fixed % 8 == 0;
  }

  private static boolean addsWholeBytes(Layout layout) {
    return layout
        .parts()
        .noneMatch(
            part ->
                part instanceof Layout.Manual
                    || (part instanceof Layout.Scalar scalar && scalar.bits() % 8 != 0));
  }

  private static boolean failsSoftly(Step step) {
    return (step instanceof Step.Validation rule && rule.soft())
        || step.declared().filter(variable -> variable.role() == Role.ASSERT).isPresent()
        || step.expressionsOnRead().anyMatch(expr -> expr.reaches(Expr.Call.class::isInstance));
  }

  private static boolean looksAhead(Step step) {
    return step.declared().filter(Variable::isPeeked).isPresent()
        || step.expressionsOnRead().anyMatch(expr -> expr.reaches(part -> part.is(Op.BUFFER)));
  }

  private static boolean rounds(Layout part) {
    return part.type().isReal()
        && (part instanceof Layout.Manual
            || (part instanceof Layout.Scalar scalar && scalar.bits() == 16));
  }
}
