package dev.ferrule.opcuaserver.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.value.Footprint;
import dev.ferrule.history.internal.HistoryReader;
import dev.ferrule.opcua.internal.Scalars;
import dev.ferrule.opcua.internal.server.PointSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;

/**
 * Answers a raw history read, as part 11 of the standard defines it: from the start, which is
 * included, towards the end, which is not. That may be backwards in time. With no time at all it
 * gives the latest first, which the standard forbids but asyncua asks for.
 */
final class RawHistory {
  private static final Instant EARLIEST = Instant.EPOCH;
  private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");

  /** A page of long texts or arrays holds fewer values, so that it still fits a message. */
  private static final long BYTES_PER_VALUE = 100;

  /**
   * Where a page starts. The client keeps it, as its continuation point, so the server need not.
   */
  private record Position(Instant time, int alreadyGiven) {
    static final int BYTES = Long.BYTES + 2 * Integer.BYTES;

    static Position of(ByteString point) {
      ByteBuffer bytes = ByteBuffer.wrap(point.bytesOrEmpty());
      return new Position(
          clamp(Instant.ofEpochSecond(bytes.getLong() % (1L << 40), bytes.getInt())),
          Math.max(0, bytes.getInt()));
    }

    ByteString toBytes() {
      return ByteString.of(
          ByteBuffer.allocate(BYTES)
              .putLong(time.getEpochSecond())
              .putInt(time.getNano())
              .putInt(alreadyGiven)
              .array());
    }
  }

  /** Ends a visit early. */
  private static final class Enough extends IOException {}

  private final HistoryReader history;
  private final String device;
  private final PointSource.HistoryQuery query;
  private final boolean forwards;
  private final Instant from;
  private final Optional<Instant> to;

  private RawHistory(
      HistoryReader history,
      String device,
      PointSource.HistoryQuery query,
      Optional<Instant> start,
      Optional<Instant> end) {
    this.history = history;
    this.device = device;
    this.query = query;
    this.forwards = start.isPresent() && !end.orElse(LATEST).isBefore(start.get());
    this.from = start.or(() -> end).orElse(LATEST);
    this.to = start.isPresent() ? end : Optional.empty();
  }

  static HistoryReadResult read(
      HistoryReader history, String device, PointSource.HistoryQuery query) throws IOException {
    if (!(query.details() instanceof ReadRawModifiedDetails raw) || raw.getIsReadModified()) {
      return failure(StatusCodes.Bad_HistoryOperationUnsupported);
    }
    Optional<Instant> start = timeOf(raw.getStartTime());
    Optional<Instant> end = timeOf(raw.getEndTime());
    long count = raw.getNumValuesPerNode().longValue();
    if (!query.continuation().isNullOrEmpty() && query.continuation().length() != Position.BYTES) {
      return failure(StatusCodes.Bad_ContinuationPointInvalid);
    }
    return new RawHistory(history, device, query, start, end).page(count, raw.getReturnBounds());
  }

  static HistoryReadResult failure(long status) {
    return new HistoryReadResult(new StatusCode(status), null, null);
  }

  private HistoryReadResult page(long count, boolean withBounds) throws IOException {
    boolean isFirst = query.continuation().isNullOrEmpty();
    Position start = isFirst ? new Position(from, 0) : Position.of(query.continuation());
    int limit = (int) (count == 0 ? query.limit() : Math.min(count, query.limit()));
    Instant last =
        to.map(end -> end.equals(from) ? end : end.plusNanos(forwards ? -1 : 1))
            .orElse(forwards ? LATEST : EARLIEST);
    List<Reading> found = scan(start, last, limit + 1, forwards);

    List<DataValue> values = new ArrayList<>();
    if (withBounds
        && isFirst
        && from.isBefore(LATEST)
        && (found.isEmpty() || !found.get(0).time().equals(from))) {
      values.add(bound(from, !forwards));
    }
    int taken = 0;
    for (long bytes = 0;
        taken < found.size() && values.size() < limit && bytes < BYTES_PER_VALUE * query.limit();
        taken++) {
      values.add(query.type().toDataValue(found.get(taken)));
      bytes += found.get(taken).isGood() ? Footprint.of(found.get(taken).value()) : 0;
    }
    boolean boundDue = withBounds && to.isPresent() && !(to.get().equals(from) && !found.isEmpty());
    boolean more = taken < found.size() || (boundDue && values.size() == limit);
    if (boundDue && !more) {
      values.add(bound(to.orElseThrow(), forwards));
    }
    // Without an end, the count is all that was asked for.
    more &= to.isPresent() || values.size() != count;
    return new HistoryReadResult(
        values.isEmpty() ? new StatusCode(StatusCodes.Good_NoData) : StatusCode.GOOD,
        more ? after(start, found.subList(0, taken)).toBytes() : null,
        ExtensionObject.encode(
            DefaultEncodingContext.INSTANCE, new HistoryData(values.toArray(DataValue[]::new))));
  }

  /** Several readings may share a time, and a page may end among them. */
  private static Position after(Position start, List<Reading> given) {
    Instant time = given.isEmpty() ? start.time : given.get(given.size() - 1).time();
    int atThatTime = (int) given.stream().filter(reading -> reading.time().equals(time)).count();
    return new Position(time, atThatTime + (time.equals(start.time) ? start.alreadyGiven : 0));
  }

  /** The nearest reading at or beyond a time, which lets a chart draw up to its edge. */
  private DataValue bound(Instant edge, boolean later) throws IOException {
    Optional<Reading> nearest =
        later
            ? scan(new Position(edge, 0), LATEST, 1, true).stream().findFirst()
            : history.lastBefore(device, query.point(), edge.plusNanos(1));
    return nearest
        .map(query.type()::toDataValue)
        .orElseGet(
            () ->
                new DataValue(
                    Variant.NULL_VALUE,
                    new StatusCode(StatusCodes.Bad_BoundNotFound),
                    Scalars.dateTime(edge),
                    null));
  }

  /** Up to {@code count} readings from a position to a time, which is included. */
  private List<Reading> scan(Position start, Instant last, int count, boolean oldestFirst)
      throws IOException {
    int wanted = count + Math.min(start.alreadyGiven, 1_000_000);
    List<Reading> found =
        oldestFirst ? oldest(start.time, last, wanted) : newest(last, start.time, wanted);
    int given = 0;
    while (given < Math.min(start.alreadyGiven, found.size())
        && found.get(given).time().equals(start.time)) {
      given++;
    }
    return found.subList(given, found.size());
  }

  private List<Reading> oldest(Instant first, Instant last, int count) throws IOException {
    List<Reading> found = new ArrayList<>();
    try {
      visit(
          first,
          last,
          reading -> {
            found.add(reading);
            if (found.size() == count) {
              throw new Enough();
            }
          });
    } catch (Enough full) {
      // The page is full.
    }
    return found;
  }

  /** The history is read only forwards, so this goes back in ever longer stretches. */
  private List<Reading> newest(Instant first, Instant last, int count) throws IOException {
    List<Reading> found = new ArrayList<>();
    Instant end = last;
    for (Duration stretch = Duration.ofMinutes(1);
        found.size() < count;
        stretch = stretch.multipliedBy(4)) {
      Instant latest =
          history
              .lastBefore(device, query.point(), end.plusNanos(1))
              .map(Reading::time)
              .orElse(null);
      if (latest == null || latest.isBefore(first) || latest.isAfter(end)) {
        break;
      }
      Instant begin = Collections.max(List.of(first, latest.minus(stretch)));
      Deque<Reading> tail = new ArrayDeque<>();
      visit(
          begin,
          latest,
          reading -> {
            tail.addFirst(reading);
            if (found.size() + tail.size() > count) {
              tail.removeLast();
            }
          });
      found.addAll(tail);
      end = begin.minusNanos(1);
    }
    return found;
  }

  private void visit(Instant first, Instant last, HistoryReader.Visitor visitor)
      throws IOException {
    if (!first.isAfter(last)) {
      history.read(device, query.point(), first, last, visitor);
    }
  }

  private static Optional<Instant> timeOf(DateTime time) {
    return time.utcTime() <= 0 ? Optional.empty() : Optional.of(clamp(Scalars.instant(time)));
  }

  private static Instant clamp(Instant time) {
    return Collections.min(List.of(LATEST, Collections.max(List.of(EARLIEST, time))));
  }
}
