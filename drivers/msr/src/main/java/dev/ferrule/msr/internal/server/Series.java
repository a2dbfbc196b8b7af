package dev.ferrule.msr.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ferrule.msr.internal.DecimalCoding;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.TagWriter;
import dev.ferrule.msr.internal.frames.Times;
import dev.ferrule.msr.internal.server.Directory.Entry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The signals that one client gets together in each {@code <data>}. */
@SuppressWarnings("ByteBufferBackingArray") // All are from Declared.allocate.
final class Series {
  /**
   * What its signals share.
   *
   * @param reduction every how many cycles a sample is taken; on change, the least between two
   */
  record Pace(Task task, long group, int reduction, int blockSize, boolean onChange) {}

  /** One signal's part of the block. */
  static final class Column {
    final Entry<Signal> signal;
    final ByteBuffer samples;

    private final int offset;
    private final int size;
    private final boolean base64;
    private final int places;

    /** The first cycle after it was subscribed. It joins only a block that begins then or later. */
    private long firstCycle;

    private boolean included;
    private boolean everSent;

    Column(Entry<Signal> signal, int blockSize, boolean base64, int places) {
      this.signal = signal;
      this.offset = signal.owner().offset + signal.offset();
      this.size = signal.layout().size();
      this.samples = Declared.allocate(blockSize * size);
      this.base64 = base64;
      this.places = places;
      this.firstCycle = signal.owner().task.ring().published();
    }

    private void copy(ByteBuffer cycle, int at, int row) {
      if (size == Long.BYTES) {
        samples.putLong(row * Long.BYTES, cycle.getLong(at + offset));
      } else {
        System.arraycopy(cycle.array(), at + offset, samples.array(), row * size, size);
      }
    }

    private boolean differsFrom(ByteBuffer cycle, int at) {
      int from = at + offset;
      return !everSent
          || !Arrays.equals(samples.array(), 0, size, cycle.array(), from, from + size);
    }

    private byte[] coded(int count) {
      return base64
          ? Base64.getEncoder().encode(samples.array())
          : DecimalCoding.format(signal.layout(), samples, 0, count, places).getBytes(UTF_8);
    }
  }

  final Pace pace;

  private final Map<Integer, Column> byIndex = new LinkedHashMap<>();
  private final ByteBuffer times;
  private List<Column> block = List.of();
  private long nextCycle;
  private int filled;

  Series(Pace pace) {
    this.pace = pace;
    this.times = Declared.allocate(pace.blockSize * Long.BYTES);
    restart();
  }

  void add(Column column) {
    byIndex.put(column.signal.index(), column);
  }

  Column remove(int index) {
    Column column = requireNonNull(byIndex.remove(index));
    column.included = false;
    return column;
  }

  boolean isEmpty() {
    return byIndex.isEmpty();
  }

  /** Drops the block that is being filled, and starts counting again at the task's next cycle. */
  void restart() {
    nextCycle = pace.task.ring().published();
    filled = 0;
  }

  void accept(long cycle, ByteBuffer bytes, int at, TagWriter out) {
    if (cycle < nextCycle) {
      return;
    } else if (filled == 0) {
      beginBlock(cycle, bytes, at);
      if (block.isEmpty()) {
        return;
      }
    }
    nextCycle = cycle + pace.reduction;
    times.putLong(filled * Long.BYTES, bytes.getLong(at));
    for (Column column : block) {
      column.copy(bytes, at, filled);
    }
    if (++filled == pace.blockSize) {
      send(out);
      filled = 0;
    }
  }

  private void beginBlock(long cycle, ByteBuffer bytes, int at) {
    block = new ArrayList<>();
    for (Column column : byIndex.values()) {
      column.included =
          cycle >= column.firstCycle && (!pace.onChange || column.differsFrom(bytes, at));
      if (column.included) {
        block.add(column);
      }
    }
  }

  private void send(TagWriter out) {
    block.removeIf(column -> !column.included);
    if (block.isEmpty()) {
      return;
    }
    // Loggers count backwards from this time, so it is the last sample's.
    Tag data =
        new Tag("data")
            .withAny("group", pace.group == 0 ? "" : Long.toString(pace.group))
            .with("level", 0)
            .with("time", Times.format(times.getLong((filled - 1) * Long.BYTES)));
    out.open(data);
    out.samples(new Tag("time"), Base64.getEncoder().encode(times.array()));
    for (Column column : block) {
      column.everSent = true;
      out.samples(
          new Tag(pace.onChange ? "E" : "F").with("c", column.signal.index()),
          column.coded(filled));
    }
    out.close(data);
  }
}
