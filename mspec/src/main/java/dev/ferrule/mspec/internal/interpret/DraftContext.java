package dev.ferrule.mspec.internal.interpret;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Reach;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.EncodeException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the drafts of one run share: the random numbers, the case that is aimed at, and a budget.
 */
final class DraftContext {
  /** The messages and elements that one frame may try. */
  static final int MAX_WORK = 5000;

  final Interpreter interpreter;
  final Random random;

  private final Map<Variable, List<Expr>> arguments = new HashMap<>();
  private final Map<StructType, Set<StructType>> reach = new HashMap<>();
  private final Map<StructType, Set<StructType>> reachOfLeaf = new HashMap<>();
  private final Map<Expr, Evaluator> evaluators = new HashMap<>();
  private StructType goal;
  private Map<Variable, Object> wished = Map.of();
  private int work;

  DraftContext(Interpreter interpreter, StructType type, Random random) {
    this.interpreter = interpreter;
    this.random = random;
    this.goal = type;
    Reach.nested(
            Reach.roots(type).stream().flatMap(StructType::family).flatMap(StructType::ownSteps))
        .forEach(
            nested -> {
              for (int i = 0; i < nested.arguments().size(); i++) {
                arguments
                    .computeIfAbsent(
                        nested.type().root().parameters().get(i), key -> new ArrayList<>())
                    .add(nested.arguments().get(i));
              }
            });
  }

  /** Starts a frame that should hold {@code type}, with fields as wished. */
  void aimAt(StructType type, FieldSolver solver) {
    goal = type;
    wished = solver.values();
    work = 0;
  }

  FieldSolver solver() {
    return new FieldSolver(arguments, random);
  }

  /**
   * The value that was asked for this variable. One time in eight it is ignored, or a wrong guess
   * would make every attempt fail.
   */
  @Nullable Object wishFor(Variable variable) {
    return random.nextInt(8) == 0 ? null : wished.get(variable);
  }

  StructType pick(List<StructType> leaves, boolean towardGoal) {
    List<StructType> best =
        towardGoal ? leaves.stream().filter(leaf -> leaf.isA(goal)).toList() : leaves;
    if (best.isEmpty()) {
      best = leaves.stream().filter(this::holdsGoal).toList();
    }
    List<StructType> from = best.isEmpty() ? leaves : best;
    return from.get(random.nextInt(from.size()));
  }

  boolean leadsToGoal(Layout layout) {
    return layout
        .parts()
        .anyMatch(
            part -> part instanceof Layout.Nested nested && reachOf(nested).contains(goal.root()));
  }

  void spend() {
    if (++work > MAX_WORK) {
      throw new EncodeException("the frame grew beyond " + MAX_WORK + " messages and elements");
    }
  }

  Evaluator evaluator(Expr expr) {
    return evaluators.computeIfAbsent(expr, new Evaluators(interpreter, true)::compile);
  }

  Measures.Measure measure(Layout layout) {
    return new Measures(new Evaluators(interpreter, true)).measure(layout);
  }

  private boolean holdsGoal(StructType leaf) {
    return reachOfLeaf
        .computeIfAbsent(
            leaf,
            key -> {
              Set<StructType> roots = new HashSet<>();
              Reach.nested(key.steps().stream()).forEach(nested -> roots.addAll(reachOf(nested)));
              return roots;
            })
        .contains(goal.root());
  }

  private Set<StructType> reachOf(Layout.Nested nested) {
    return reach.computeIfAbsent(nested.type().root(), Reach::roots);
  }
}
