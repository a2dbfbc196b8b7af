package dev.ferrule.schema.internal.read;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.schema.internal.expr.Absence;
import dev.ferrule.schema.internal.expr.RegisterEvaluation;
import dev.ferrule.schema.internal.read.Selection.Step;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the replies of one poll into readings. */
final class Readings extends RegisterEvaluation {
  private final int[] sources;
  private final int freshCount;
  private final @Nullable Reading[] settled;
  private final Reply[] replies;
  private final Instant now;

  private Readings(Layout layout, Reply[] replies, Instant now) {
    super(false);
    this.sources = layout.sources;
    this.freshCount = layout.requests.size();
    this.settled = layout.settled;
    this.replies = replies;
    this.now = now;
  }

  /** The replies are in the order that the layout's {@code sources} count them. */
  static List<Reading> of(Layout layout, Reply[] replies, Instant now) {
    Readings evaluation = new Readings(layout, replies, now);
    Reading[] readings = new Reading[layout.steps.length];
    for (int i = 0; i < readings.length; i++) {
      readings[i] = evaluation.read(i, layout.steps[i]);
    }
    return Collections.unmodifiableList(Arrays.asList(readings));
  }

  @Override
  protected int fetch(int slot, Table table, int address) {
    Reply reply = replies[sources[slot]];
    return table.holdsBits() ? reply.bit(address) : reply.word(address);
  }

  @Override
  protected long fetchRun(int slot, Table table, int address, int count) {
    return replies[sources[slot]].words(address, count);
  }

  private Reading read(int field, Step step) {
    if (step.first() == step.end()) {
      return evaluate(step, now);
    }
    int source = decisiveSource(step);
    Reply decisive = replies[source];
    DeviceException failure = decisive.failure();
    if (failure != null) {
      return Reading.without(step.point(), now, failure.quality(), failure.getMessage());
    } else if (source < freshCount) {
      return evaluate(step, decisive.time());
    }
    Reading known = settled[field];
    if (known == null) {
      known = evaluate(step, decisive.time());
      settled[field] = known;
    }
    return known;
  }

  private Reading evaluate(Step step, Instant time) {
    startAt(step.first());
    Value value = step.expr().value(this);
    Absence absence = takeAbsence();
    return absence == null
        ? Reading.good(step.point(), time, value)
        : Reading.without(step.point(), time, absence.quality(), absence.reason());
  }

  /**
   * A failure if there is one; else the reply that dates the value, which is the oldest fresh one.
   */
  private int decisiveSource(Step step) {
    int chosen = sources[step.first()];
    for (int slot = step.first() + 1; slot < step.end() && replies[chosen].isGood(); slot++) {
      int other = sources[slot];
      if (!replies[other].isGood() || (other < freshCount && dates(other, chosen))) {
        chosen = other;
      }
    }
    return chosen;
  }

  private boolean dates(int fresh, int rival) {
    return rival >= freshCount || replies[fresh].time().isBefore(replies[rival].time());
  }
}
