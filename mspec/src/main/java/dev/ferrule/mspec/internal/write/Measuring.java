package dev.ferrule.mspec.internal.write;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import java.util.List;

/**
 * How the length of a leaf is added up: it starts at {@code fixedBits}, and each step adds to it.
 * If a size depends on the position, nothing is summed beforehand, and the steps are {@code
 * inOrder}.
 */
public record Measuring(long fixedBits, List<Step> steps, boolean inOrder) {
  /** What a back end does for each step. */
  public interface Visitor<R> {
    R fixed(int bits);

    R field(Step.Field field);

    R padding(Step.Padding padding);

    /** Notes the sum so far. */
    R mark(Step.Mark mark);
  }

  public static Measuring of(StructType leaf) {
    List<Step> steps =
        leaf.steps().stream()
            .filter(step -> step.fixedBits() != 0 || step instanceof Step.Mark)
            .toList();
    List<Step> varying = steps.stream().filter(step -> step.fixedBits() == Layout.VARIES).toList();
    if (varying.stream().flatMap(Step::expressions).anyMatch(expr -> expr.reaches(Expr::isMark))) {
      return new Measuring(0, steps, true);
    }
    long fixed = steps.stream().mapToLong(step -> Math.max(0, step.fixedBits())).sum();
    return new Measuring(fixed, varying, false);
  }

  public <R> List<R> map(Visitor<R> visitor) {
    return steps.stream().map(step -> visit(step, visitor)).toList();
  }

  private static <R> R visit(Step step, Visitor<R> visitor) {
    if (step instanceof Step.Mark mark) {
      return visitor.mark(mark);
    }
    if (step.fixedBits() != Layout.VARIES) {
      return visitor.fixed(step.fixedBits());
    }
    return step instanceof Step.Field field
        ? visitor.field(field)
        : visitor.padding((Step.Padding) step);
  }
}
