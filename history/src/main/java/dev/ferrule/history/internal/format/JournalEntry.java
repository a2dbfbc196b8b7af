package dev.ferrule.history.internal.format;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The readings of one commit, which stay in the journal until they are compacted into blocks. The
 * same bytes serve on the disk and in memory. Each value is as {@link ValueCodec} writes it, and
 * marks between the values say what else has changed.
 */
public final class JournalEntry {
  /** Stands in where the point does not matter, or damage has taken it. */
  public static final Point ANY_POINT = new Point("", Type.ANY, Access.READ);

  // The marks are below the letters that values start with.
  private static final int NEW_RUN = 0;
  private static final int NEW_TIME = 1;
  private static final int FAILURE = 2;
  private static final int SAME_FAILURE = 3;

  /** What a run takes in memory, with its places in a segment's lists. */
  private static final int RUN_BYTES = 44;

  private final List<Run> runs = new ArrayList<>();
  private byte[] bytes = {};
  private Instant earliest = Instant.MAX;

  private JournalEntry() {}

  /**
   * Checks the bytes and finds their runs.
   *
   * @param first the sequence of its first reading
   * @throws DamagedException if the bytes are not an entry
   */
  public static JournalEntry decode(long first, byte[] bytes) {
    JournalEntry entry = new JournalEntry();
    entry.bytes = bytes;
    ByteReader in = ByteReader.checked(bytes);
    long sequence = first;
    while (in.hasMore()) {
      int offset = in.position();
      Reader run = new Reader(in);
      int count = 0;
      do {
        entry.note(run.next(ANY_POINT).time());
        count++;
      } while (in.hasMore() && in.peek() != NEW_RUN);
      if (Pack.of(run.series) != Pack.of(run.series + count - 1)) {
        throw new DamagedException("a run that leaves its pack");
      }
      entry.runs.add(new Run(sequence, run.series, count, entry, offset));
      sequence += count;
    }
    return entry;
  }

  public byte[] bytes() {
    return bytes;
  }

  public List<Run> runs() {
    return runs;
  }

  public Instant earliest() {
    return earliest;
  }

  public long memory() {
    return bytes.length + (long) RUN_BYTES * runs.size();
  }

  Reader readerAt(int offset) {
    return new Reader(new ByteReader(bytes, offset));
  }

  private void note(Instant time) {
    earliest = time.isBefore(earliest) ? time : earliest;
  }

  /** Makes one entry. */
  public static final class Writer {
    private final JournalEntry entry = new JournalEntry();
    private final ByteWriter out = new ByteWriter();
    private long runSequence;
    private int runSeries;
    private int runOffset;
    private int runCount;
    private @Nullable Instant time;
    private @Nullable Content failure;

    public void add(long sequence, int series, Reading reading) {
      if (runCount == 0
          || sequence != runSequence + runCount
          || series != runSeries + runCount
          || Pack.of(series) != Pack.of(runSeries)) {
        startRun(sequence, series);
      }
      runCount++;
      if (!reading.time().equals(time)) {
        time = reading.time();
        entry.note(time);
        out.u8(NEW_TIME);
        out.instant(time);
      }
      if (!reading.isGood()) {
        addFailure(Content.of(reading));
      } else if (ValueCodec.nestsWithin(reading.value(), ValueCodec.MAX_DEPTH)) {
        ValueCodec.write(out, reading.value());
      } else {
        addFailure(
            new Content(
                null,
                Quality.INVALID,
                "The value nests more than "
                    + ValueCodec.MAX_DEPTH
                    + " deep, and was not stored."));
      }
    }

    public long memory() {
      return out.size() + (long) RUN_BYTES * entry.runs.size();
    }

    public JournalEntry finish() {
      endRun();
      entry.bytes = out.toCheckedBytes();
      return entry;
    }

    private void addFailure(Content content) {
      if (content.equals(failure)) {
        out.u8(SAME_FAILURE);
      } else {
        failure = content;
        out.u8(FAILURE);
        content.write(out);
      }
    }

    /** A run refers to nothing before it, so that it can be read alone. */
    private void startRun(long sequence, int series) {
      endRun();
      runSequence = sequence;
      runSeries = series;
      runOffset = out.size();
      time = null;
      failure = null;
      out.u8(NEW_RUN);
      out.unsigned(series);
    }

    private void endRun() {
      if (runCount > 0) {
        entry.runs.add(new Run(runSequence, runSeries, runCount, entry, runOffset));
        runCount = 0;
      }
    }
  }

  /** Reads one run. */
  static final class Reader {
    private final ByteReader in;
    private final int series;
    private Instant time = Instant.EPOCH;
    private @Nullable Content failure;

    private Reader(ByteReader in) {
      this.in = in;
      in.upTo(NEW_RUN);
      series = in.upTo(Integer.MAX_VALUE);
    }

    Reading next(Point point) {
      if (in.skipIf(NEW_TIME)) {
        time = in.instant();
      }
      if (in.skipIf(FAILURE)) {
        failure = Content.read(in);
        return failure.toReading(point, time);
      } else if (failure != null && in.skipIf(SAME_FAILURE)) {
        return failure.toReading(point, time);
      }
      return Reading.good(point, time, ValueCodec.read(in));
    }
  }
}
