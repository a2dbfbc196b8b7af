package dev.ferrule.schema.internal.read;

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
  private final int[] sources;
  private final int freshCount;
  private final @Nullable Reading[] settled;
  private final Reply[] replies;
  private final Port clock;
  private @Nullable Instant now;

  private Readings(Layout layout, Reply[] replies, Port clock) {
    super(false);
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
      int end = evaluation.readFloats(layout, i, readings);
      if (end == i) {
        readings[end++] = evaluation.read(i, layout.steps[i]);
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

  /** Null for whatever is out of the ordinary, which the expression then deals with. */
  private @Nullable Reading readPlain(Point point, PlainNumber number) {
    int source = sources[number.slot()];
    Reply reply = replies[source];
    if (source >= freshCount || !reply.isGood()) {
      return null;
    }
    long bits = reply.words(number.address(), number.words());
    PlainNumber exponent = number.exponent();
    Value value;
    if (exponent == null) {
      if (number.isMarker(bits)) {
        return notImplemented(point, reply);
      }
      value = number.value(bits);
    } else {
      int other = sources[exponent.slot()];
      if ((other != source && other < freshCount) || !replies[other].isGood()) {
        return null;
      } else if (number.isMarker(bits)) {
        return notImplemented(point, reply);
      }
      long power = replies[other].words(exponent.address(), exponent.words());
      value = exponent.isMarker(power) ? null : number.value(bits, exponent, power);
    }
    return value == null ? null : Reading.good(point, reply.time(), value);
  }

  private static Reading notImplemented(Point point, Reply reply) {
    return Reading.without(point, reply.time(), Absence.MARKER.quality(), Absence.MARKER.reason());
  }

  /**
   * A meter is little else than floats. Reads those that follow in one reply, and gives the end.
   */
  private int readFloats(Layout layout, int first, Reading[] readings) {
    int end = layout.endOfFloats[first];
    Reply reply = end == first ? null : replies[sources[layout.steps[first].first()]];
    if (reply == null || !reply.isGood()) {
      return first;
    }
    byte[] data = reply.data();
    int start = reply.range().start();
    Instant time = reply.time();
    Step[] steps = layout.steps;
    for (int i = first; i < end; i++) {
      float number = Reply.floatAt(data, steps[i].floatAddress() - start);
      readings[i] = Reading.good(steps[i].point(), time, Value.of(number));
    }
    return end;
  }

  private Instant now() {
    if (now == null) {
      now = clock.now();
    }
    return now;
  }

  private Reading read(int field, Step step) {
    PlainNumber plain = step.plain();
    Reading quick = plain == null ? null : readPlain(step.point(), plain);
    if (quick != null) {
      return quick;
    } else if (step.first() == step.end()) {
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
