package dev.ferrule.mspec.internal.interpret;

import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.codec.Ops;
import java.util.List;

/** Writes and measures the messages of one leaf type. */
final class WritePlan {
  @FunctionalInterface
  private interface Action {
    void run(Frame frame);
  }

  private final Evaluators evaluators;
  private final Writers writers;
  private final Action[] writes;
  private final Action[] tracedWrites;
  private final Action[] measures;
  private final long fixedBits;

  /** Marks and {@code _value} go into slots, and a message's own must never change. */
  private final boolean needsOwnSlots;

  WritePlan(Interpreter interpreter, StructType leaf) {
    this.evaluators = new Evaluators(interpreter, false);
    this.writers = new Writers(evaluators);
    List<Step> steps = leaf.steps().stream().filter(WritePlan::matters).toList();
    this.needsOwnSlots =
        steps.stream()
            .anyMatch(
                step ->
                    step instanceof Step.Mark
                        || (step instanceof Step.Field f
                            && f.layout().parts().anyMatch(Layout.Manual.class::isInstance)));
    this.tracedWrites = steps.stream().map(this::write).toArray(Action[]::new);
    this.writes =
        PlainRun.group(steps).stream()
            .<Action>map(
                group ->
                    PlainRun.takes(group.get(0))
                        ? new PlainRun(group, evaluators)::write
                        : write(group.get(0)))
            .toArray(Action[]::new);
    // Fixed sizes are added up once, unless a mark needs the sum so far.
    boolean inOrder = steps.stream().anyMatch(Step.Mark.class::isInstance);
    this.fixedBits =
        inOrder ? 0 : steps.stream().mapToLong(step -> Math.max(0, step.fixedBits())).sum();
    this.measures =
        steps.stream()
            .filter(step -> inOrder || step.fixedBits() == Layout.VARIES)
            .map(this::measure)
            .toArray(Action[]::new);
  }

  private static boolean matters(Step step) {
    return step instanceof Step.Field field
        ? !(field.layout() instanceof Layout.Peek)
        : step instanceof Step.Padding || step instanceof Step.Mark;
  }

  void write(Instance message, BitWriter out, int item, boolean last) {
    Frame frame = message.frame(out, needsOwnSlots).at(item, last);
    for (Action action : out.trace() == null ? writes : tracedWrites) {
      action.run(frame);
    }
  }

  int measure(Instance message, int item, boolean last) {
    if (measures.length == 0) {
      return Ops.length(fixedBits);
    }
    Frame frame = message.frame(null, needsOwnSlots).at(item, last);
    frame.bits = fixedBits;
    for (Action action : measures) {
      action.run(frame);
    }
    return Ops.length(frame.bits);
  }

  private Action write(Step step) {
    if (step instanceof Step.Field field) {
      Variable variable = field.variable();
      Evaluator value = evaluators.variable(variable);
      Writers.Writer writer =
          writers.writer(
              field.layout(),
              variable.role() == Variable.Role.RESERVED ? "reserved" : variable.name());
      return frame -> {
        try {
          writer.write(frame, value.evaluate(frame));
        } catch (RuntimeException e) {
          throw EncodeException.within(variable.name(), e);
        }
      };
    }
    return step instanceof Step.Padding padding ? pad(padding) : mark((Step.Mark) step);
  }

  private Action pad(Step.Padding padding) {
    Evaluator times = evaluators.compile(padding.times());
    Evaluator value = evaluators.compile(padding.value());
    Writers.Writer writer = writers.writer(padding.item(), "value");
    return frame -> {
      try {
        for (int left = Ops.times(times.integer(frame), padding.item().bits()); left > 0; left--) {
          writer.write(frame, value.evaluate(frame));
        }
      } catch (RuntimeException e) {
        throw EncodeException.within(padding.name(), e);
      }
    };
  }

  private Action measure(Step step) {
    if (step instanceof Step.Mark mark) {
      return mark(mark);
    }
    int fixed = step.fixedBits();
    if (fixed != Layout.VARIES) {
      return frame -> frame.bits += fixed;
    }
    if (step instanceof Step.Padding padding) {
      Evaluator times = evaluators.compile(padding.times());
      int each = padding.item().bits();
      return frame -> frame.bits += (long) Ops.times(times.integer(frame), each) * each;
    }
    Step.Field field = (Step.Field) step;
    Evaluator value = evaluators.variable(field.variable());
    Writers.Measure measure = writers.measure(field.layout());
    return frame -> frame.bits += measure.bits(frame, value.evaluate(frame));
  }

  private static Action mark(Step.Mark mark) {
    return frame -> frame.slots[mark.variable().slot()] = frame.position();
  }
}
