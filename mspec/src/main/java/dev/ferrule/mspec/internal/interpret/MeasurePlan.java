package dev.ferrule.mspec.internal.interpret;

import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.write.Measuring;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.codec.Ops;
import java.util.List;

/** Tells how long the messages of one leaf type are, without writing them. */
final class MeasurePlan implements Measuring.Visitor<Action> {
  private final Evaluators evaluators;
  private final Measures measures;
  private final Action[] actions;
  private final long fixedBits;

  /** Whether there are marks, which go into slots. */
  private final boolean inOrder;

  private final boolean byWriting;

  MeasurePlan(Interpreter interpreter, StructType leaf) {
    this.evaluators = new Evaluators(interpreter, false);
    this.measures = new Measures(evaluators);
    this.byWriting = leaf.isMeasuredByWriting();
    Measuring measuring = byWriting ? new Measuring(0, List.of(), false) : Measuring.of(leaf);
    this.inOrder = measuring.inOrder();
    this.fixedBits = measuring.fixedBits();
    this.actions = measuring.map(this).toArray(Action[]::new);
  }

  int measure(Instance message, int item, boolean last) {
    if (byWriting) {
      BitWriter out = new BitWriter().unchecked();
      message.serialize(out, Frame.NONE_GIVEN, item, last);
      return out.position();
    }
    if (actions.length == 0) {
      return Ops.length(fixedBits);
    }
    Frame frame = message.frame(null, inOrder).at(item, last);
    frame.bits = fixedBits;
    for (Action action : actions) {
      action.run(frame);
    }
    return Ops.length(frame.bits);
  }

  @Override
  public Action fixed(int bits) {
    return frame -> frame.bits += bits;
  }

  @Override
  public Action field(Step.Field field) {
    Evaluator value = evaluators.variable(field.variable());
    Measures.Measure measure = measures.measure(field.layout());
    return frame -> frame.bits += measure.bits(frame, value.evaluate(frame));
  }

  @Override
  public Action padding(Step.Padding padding) {
    Evaluator times = evaluators.compile(padding.times());
    int each = padding.item().bits();
    return frame -> frame.bits += (long) Ops.times(times.integer(frame), each) * each;
  }

  @Override
  public Action mark(Step.Mark mark) {
    return frame -> frame.slots[mark.variable().slot()] = frame.position();
  }
}
