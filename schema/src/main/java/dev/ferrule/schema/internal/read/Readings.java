package dev.ferrule.schema.internal.read;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.schema.internal.expr.Absence;
import dev.ferrule.schema.internal.expr.PlainNumber;
import dev.ferrule.schema.internal.expr.RegisterEvaluation;
import dev.ferrule.schema.internal.read.Selection.Step;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the replies of one poll into readings. */
final class Readings extends RegisterEvaluation {
  private final Step[] steps;
  private final int[] sources;
  private final int freshCount;
  private final @Nullable Reading[] settled;
  private final Reply[] replies;
  private final Port clock;
  private @Nullable Instant now;

  private Readings(Layout layout, Reply[] replies, Port clock) {
    super(false);
    this.steps = layout.steps;
    this.sources = layout.sources;
    this.freshCount = layout.requests.size();
    this.settled = layout.settled;
    this.replies = replies;
    this.clock = clock;
  }

  /** The replies are in the order that the layout's {@code sources} count them. */
  static List<Reading> of(Layout layout, Reply[] replies, Port clock) {
    Readings evaluation = new Readings(layout, replies, clock);
    Reading[] readings = new Reading[layout.steps.length];
    for (int i = 0; i < readings.length; ) {
      Step step = layout.steps[i];
      int end = layout.endOfRun[i];
      Reply reply = end == i ? null : replies[layout.sources[requireNonNull(step.plain()).slot()]];
      if (reply == null || !reply.isGood()) {
        end = i + 1;
        readings[i] = evaluation.read(i);
      } else if (step.isBareFloat()) {
        evaluation.readFloats(reply, i, end, readings);
      } else {
        evaluation.readNumbers(reply, i, end, readings);
      }
      i = end;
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

  @Override
  protected byte[] fetchBytes(int slot, Table table, int address, int count) {
    return replies[sources[slot]].bytes(address, count);
  }

  /** A meter is little else than floats. */
  private void readFloats(Reply reply, int first, int end, Reading[] readings) {
    byte[] data = reply.data();
    int start = reply.range().start();
    Instant time = reply.time();
    Step[] steps = this.steps;
    for (int i = first; i < end; i++) {
      float number = Reply.floatAt(data, steps[i].floatAddress() - start);
      readings[i] = Reading.good(steps[i].point(), time, Value.of(number));
    }
  }

  /** Leaves whatever is out of the ordinary to the field's expression. */
  private void readNumbers(Reply reply, int first, int end, Reading[] readings) {
    byte[] data = reply.data();
    int start = reply.range().start();
    Instant time = reply.time();
    for (int i = first; i < end; i++) {
      Point point = steps[i].point();
      PlainNumber number = requireNonNull(steps[i].plain());
      PlainNumber exponent = number.exponent();
      long bits = Reply.wordsAt(data, number.address() - start, number.words());
      Reply scaling = exponent == null ? reply : replies[sources[exponent.slot()]];
      if (!scaling.isGood()) {
        readings[i] = read(i);
      } else if (number.isMarker(bits)) {
        readings[i] =
            Reading.without(point, time, Absence.MARKER.quality(), Absence.MARKER.reason());
      } else {
        Value value =
            exponent == null
                ? number.value(bits)
                : number.value(bits, exponent, scaling.words(exponent.address(), exponent.words()));
        readings[i] = value == null ? read(i) : Reading.good(point, time, value);
      }
    }
  }

  private Instant now() {
    if (now == null) {
      now = clock.now();
    }
    return now;
  }

  private Reading read(int field) {
    Step step = steps[field];
    if (step.first() == step.end()) {
      return evaluate(step, now());
    }
    int source = decisiveSource(step);
    Reply decisive = replies[source];
    DeviceException failure = decisive.failure();
    if (failure != null) {
      return Reading.without(step.point(), now(), failure.quality(), failure.getMessage());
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
