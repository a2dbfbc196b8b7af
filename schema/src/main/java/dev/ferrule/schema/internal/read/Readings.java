package dev.ferrule.schema.internal.read;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.schema.Table;
import dev.ferrule.schema.internal.Field;
import dev.ferrule.schema.internal.expr.Absence;
import dev.ferrule.schema.internal.expr.Evaluation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Turns the replies of one poll into readings. */
final class Readings extends Evaluation {
  private final int[] sources;
  private final int freshCount;
  private final Reply[] replies;
  private final Instant now;

  /** The replies are in the order that the layout's {@code sources} count them. */
  Readings(Layout layout, Reply[] replies, Instant now) {
    super(false);
    this.sources = layout.sources;
    this.freshCount = layout.requests.size();
    this.replies = replies;
    this.now = now;
  }

  List<Reading> of(List<Field> fields) {
    List<Reading> readings = new ArrayList<>(fields.size());
    int first = 0;
    for (Field field : fields) {
      int end = first + field.inputs().size();
      readings.add(read(field, first, end));
      first = end;
    }
    return Collections.unmodifiableList(readings);
  }

  @Override
  protected int fetch(int slot, Table table, int address) {
    Reply reply = replies[sources[slot]];
    return table.holdsBits() ? reply.bit(address) : reply.word(address);
  }

  /** A value is as old as its oldest fresh reply; one with none, as when it was really read. */
  private Reading read(Field field, int first, int end) {
    Instant time = now;
    boolean fresh = false;
    for (int slot = first; slot < end; slot++) {
      Reply reply = replies[sources[slot]];
      DeviceException failure = reply.failure();
      if (failure != null) {
        return Reading.without(field.point(), now, failure.quality(), failure.getMessage());
      }
      if (sources[slot] < freshCount) {
        time = fresh && time.isBefore(reply.time()) ? time : reply.time();
        fresh = true;
      } else if (!fresh) {
        time = reply.time();
      }
    }
    startAt(first);
    Value value = field.formula().expr().value(this);
    Absence absence = takeAbsence();
    return absence == null
        ? Reading.good(field.point(), time, value)
        : Reading.without(field.point(), time, absence.quality(), absence.reason());
  }
}
