package dev.ferrule.mspec.internal.write;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Logic;
import dev.ferrule.mspec.internal.model.Primitive;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.WriteStep;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The steps that write each leaf of a spec. */
public final class Writing {
  /**
   * The most unknown boolean arguments with which a message is read back. Each doubles the number
   * of tries.
   */
  private static final int MAX_UNKNOWN_BITS = 2;

  final TypeFacts facts;

  private final Map<StructType, List<WriteStep>> steps = new HashMap<>();
  private final Set<Variable> given = new HashSet<>();
  private final Set<StructType> needingEnd = new HashSet<>();
  private final Set<StructType> doubting = new HashSet<>();

  public Writing(Spec spec) {
    facts = new TypeFacts(spec);
    List<StructType> leaves = spec.types().values().stream().filter(StructType::isLeaf).toList();
    // A type's checks may need arguments from the types that hold it, which may then need more
    // themselves. Repeat until nothing new is found.
    for (int known = -1; known != findings(); ) {
      known = findings();
      for (StructType leaf : leaves) {
        List<WriteStep> checked = new LeafSteps(leaf, this).steps();
        steps.put(leaf, checked);
        checked.forEach(step -> note(step, leaf.root()));
      }
    }
  }

  /** The steps without any check, which write whatever fits the fields. */
  public static List<WriteStep> unchecked(StructType leaf) {
    return leaf.steps().stream()
        .filter(step -> !(step instanceof Step.Field field && field.variable().isPeeked()))
        .filter(WriteStep.class::isInstance)
        .map(WriteStep.class::cast)
        .toList();
  }

  public List<WriteStep> steps(StructType leaf) {
    return requireNonNull(steps.get(leaf));
  }

  /**
   * The parameters that the steps of a type, or of any in its family, ask for as {@link
   * Expr.Given}.
   */
  public List<Variable> given(StructType type) {
    return type.root().parameters().stream().filter(given::contains).toList();
  }

  /**
   * The lists of arguments with which to parse an outermost message after a {@link
   * WriteStep.Doubt}: one of them must give it back. There are none if no doubt can arise, or
   * parsing cannot settle it.
   */
  public List<List<Expr>> readBack(StructType leaf) {
    if (!doubting.contains(leaf.root()) || facts.rounds(leaf)) {
      return List.of();
    }
    List<List<Expr>> ways = List.of(List.of());
    for (Variable parameter : leaf.root().parameters()) {
      List<Expr> values = possibleValues(leaf, parameter);
      ways =
          ways.stream()
              .flatMap(
                  way ->
                      values.stream()
                          .map(value -> Stream.concat(way.stream(), Stream.of(value)).toList()))
              .toList();
      if (ways.size() > 1 << MAX_UNKNOWN_BITS) {
        return List.of();
      }
    }
    return ways;
  }

  /** Whether reading it back alone may run short, though it is right where it belongs. */
  public boolean looksPastItsEnd(StructType leaf) {
    return facts.looksPastItsEnd(leaf);
  }

  boolean needsEnd(Layout layout) {
    return layout
        .parts()
        .takeWhile(part -> !(part instanceof Layout.Window))
        .anyMatch(
            part ->
                part instanceof Layout.Nested nested
                    && (needingEnd.contains(nested.type().root())
                        || nested.given().stream().anyMatch(Writing::asksForEnd)));
  }

  private static List<Expr> possibleValues(StructType leaf, Variable parameter) {
    Expr determined = leaf.determined(parameter);
    if (determined != null) {
      return List.of(determined);
    }
    if (leaf.stores(parameter)) {
      return List.of(new Expr.Ref(parameter));
    }
    return parameter.type() == Primitive.BOOL && !parameter.isNullable()
        ? List.of(Logic.FALSE, Logic.TRUE)
        : List.of();
  }

  private int findings() {
    return given.size() + needingEnd.size() + doubting.size();
  }

  private void note(WriteStep step, StructType root) {
    step.checks()
        .flatMap(check -> check.parts().stream())
        .filter(Expr.Given.class::isInstance)
        .forEach(part -> given.add(((Expr.Given) part).parameter()));
    if (step.checks().anyMatch(Writing::asksForEnd)
        || (step instanceof Step.Field field && needsEnd(field.layout()))) {
      needingEnd.add(root);
    }
    if (step instanceof WriteStep.Doubt
        || (step instanceof Step.Field field
            && TypeFacts.nestedRoots(field.layout()).anyMatch(doubting::contains))) {
      doubting.add(root);
    }
  }

  private static boolean asksForEnd(Expr check) {
    return check.parts().stream().anyMatch(Expr::needsEnd);
  }
}
