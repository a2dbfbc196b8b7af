package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.Expr;
import dev.ferrule.mspec.internal.model.Layout;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.model.Variable.Role;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.Warnings;
import dev.ferrule.wire.codec.Ops;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses one type or case: its own steps, and then the chosen case's or the trailing ones. */
final class ReadPlan implements Step.Visitor<Action> {
  private record Choice(
      int[] inputs, @Nullable Object[] values, StructType.Match[] others, Lazy<ReadPlan> plan) {
    boolean matches(@Nullable Object[] found) {
      for (int i = 0; i < inputs.length; i++) {
        if (!Ops.same(found[inputs[i]], values[i])) {
          return false;
        }
      }
      for (StructType.Match match : others) {
        if (!match.holds(found[match.index()])) {
          return false;
        }
      }
      return true;
    }
  }

  private final StructType type;
  private final boolean recursive;
  private final Evaluators evaluators;
  private final Readers readers;
  private final Action[] actions;
  private final Evaluator[] inputs;
  private final Choice[] choices;
  private final LeafPlans plans;

  ReadPlan(Interpreter interpreter, StructType type) {
    this.type = type;
    this.recursive = type.traits().recursive();
    this.evaluators = new Evaluators(interpreter, true);
    this.readers = new Readers(interpreter);
    this.plans = interpreter.plans(type);
    List<Step> steps = new ArrayList<>(type.before());
    for (StructType level = type; type.isLeaf() && level != null; level = level.parent()) {
      steps.addAll(level.after());
    }
    steps.removeIf(step -> step instanceof Step.Virtual virtual && !virtual.onRead());
    Evaluators finished = new Evaluators(interpreter, false);
    this.actions =
        PlainRun.group(steps).stream()
            .<Action>map(
                group ->
                    PlainRun.takes(group.get(0))
                        ? new PlainRun(group, finished, Set.of())::read
                        : group.get(0).accept(this))
            .toArray(Action[]::new);
    this.inputs =
        type.inputs().stream().map(input -> located(input.expr(), "")).toArray(Evaluator[]::new);
    this.choices =
        type.cases().stream().map(choice -> choice(interpreter, choice)).toArray(Choice[]::new);
  }

  /** For a root type, given a frame that holds its arguments. */
  Instance parse(Frame frame) {
    BitReader in = frame.in();
    frame.spans[frame.spans.length - 2] = in.position();
    if (!recursive) {
      return run(frame);
    }
    in.enter();
    try {
      return run(frame);
    } finally {
      in.leave();
    }
  }

  private Instance run(Frame frame) {
    frame.reached = type;
    for (Action action : actions) {
      action.run(frame);
    }
    if (choices.length == 0) {
      return new Instance(plans, frame.slots, frame.finishSpans());
    }
    Object[] found = new Object[inputs.length];
    for (int i = 0; i < found.length; i++) {
      found[i] = inputs[i].evaluate(frame);
    }
    for (Choice choice : choices) {
      if (choice.matches(found)) {
        return choice.plan().get().run(frame);
      }
    }
    throw noCase(frame.in(), found);
  }

  private DecodeException noCase(BitReader in, Object[] found) {
    Object[] named =
        IntStream.range(0, found.length)
            .boxed()
            .flatMap(i -> Stream.of(type.inputs().get(i).spelling(), found[i]))
            .toArray();
    StructType.Blame blame = type.blame();
    return in.malformed(
        blame.field(), in.position() - blame.bitsBack(), Ops.noCase(type.name(), named));
  }

  private static Choice choice(Interpreter interpreter, StructType type) {
    // Most matches are of one value, and those are compared without a detour.
    List<StructType.Match> single =
        type.matches().stream().filter(match -> match.only() != null).toList();
    return new Choice(
        single.stream().mapToInt(StructType.Match::index).toArray(),
        single.stream().map(match -> requireNonNull(match.only()).value()).toArray(),
        type.matches().stream()
            .filter(match -> match.only() == null)
            .toArray(StructType.Match[]::new),
        new Lazy<>(() -> interpreter.readPlan(type)));
  }

  @Override
  public Action field(Step.Field field) {
    return compared(field.variable(), field(field.variable(), field.layout()));
  }

  @Override
  public Action virtual(Step.Virtual virtual) {
    int slot = virtual.variable().slot();
    Evaluator value = located(virtual.variable().definition(), virtual.variable().name());
    return frame -> frame.slots[slot] = value.evaluate(frame);
  }

  @Override
  public Action mark(Step.Mark mark) {
    return frame -> frame.slots[mark.variable().slot()] = frame.position();
  }

  @Override
  public Action aligned(Step.Aligned aligned) {
    return frame -> frame.in().requireAligned();
  }

  @Override
  public Action validation(Step.Validation rule) {
    Evaluator condition = located(rule.condition(), "");
    return frame -> {
      if (!condition.test(frame)) {
        throw rule.soft()
            ? frame.in().softFailure(rule.message())
            : frame.in().malformed(rule.message());
      }
    };
  }

  private Action field(Variable variable, Layout layout) {
    int slot = variable.slot();
    Evaluator reader = readers.compile(layout);

    return frame -> {
      BitReader in = frame.in();
      frame.spans[2 * slot] = in.position();
      try {
        frame.slots[slot] = reader.evaluate(frame);
      } catch (RuntimeException e) {
        throw in.within(variable.name(), e);
      }
      frame.spans[2 * slot + 1] = in.position();
    };
  }

  private Action compared(Variable variable, Action read) {
    if (!variable.hasDefinition() || variable.role() == Role.IMPLICIT) {
      return read;
    }
    int slot = variable.slot();

    Evaluator definition = located(variable.definition(), variable.name());
    return frame -> {
      read.run(frame);
      Object expected = definition.value(frame);
      Object found = requireNonNull(frame.slots[slot]);
      if (!Ops.same(found, expected)) {
        differs(frame, variable, expected, found);
      }
    };
  }

  /** Fails, or for a reserved field warns. */
  static void differs(Frame frame, Variable variable, Object expected, Object found) {
    if (variable.isVerified()) {
      int start = frame.spans[2 * variable.slot()];
      throw frame
          .in()
          .mismatch(variable.name(), start, expected, found, variable.role() == Role.ASSERT);
    }
    Warnings.reserved(variable.toString(), expected, found);
  }

  @Override
  public Action padding(Step.Padding padding) {
    Evaluator count = located(padding.times(), padding.name());
    int bits = padding.item().bits();
    return frame -> {
      BitReader in = frame.in();
      long times = count.integer(frame);
      if (frame.isStreaming() && times > in.capacity(times, bits) && !in.isWindowed()) {
        try {
          in.seek(in.position() + Math.min(times, Integer.MAX_VALUE) * bits);
        } catch (DecodeException e) {
          throw in.within(padding.name(), e);
        }
      }
      in.skipPadding(times, bits);
    };
  }

  private Evaluator located(Expr expr, String field) {
    Evaluator evaluator = evaluators.compile(expr);
    if (expr instanceof Expr.Literal || expr instanceof Expr.Ref) {
      return evaluator;
    }
    return frame -> {
      try {
        return evaluator.evaluate(frame);
      } catch (RuntimeException e) {
        throw frame.in().within(field, e);
      }
    };
  }
}
