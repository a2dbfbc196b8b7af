package dev.ferrule.fuzz;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.history.internal.format.Block;
import dev.ferrule.history.internal.format.ByteReader;
import dev.ferrule.history.internal.format.ByteWriter;
import dev.ferrule.history.internal.format.DamagedException;
import dev.ferrule.history.internal.format.JournalEntry;
import dev.ferrule.history.internal.format.Order;
import dev.ferrule.history.internal.format.Pack;
import dev.ferrule.history.internal.format.TypeCodec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The history's blocks, journal, order and types, behind their checksum. What decodes must survive
 * being stored again.
 */
final class HistoryTarget implements Target {
  private static final Point POINT = new Point("p", Type.ANY, Access.READ);

  /** A few bytes can claim a run of millions, which is right but slow to compare. */
  private static final int MOST_COMPARED = 10_000;

  @Override
  public List<byte[]> seeds() {
    JournalEntry.Writer journal = new JournalEntry.Writer();
    for (int i = 0; i < 40; i++) {
      Instant time = Instant.ofEpochMilli(i / 7);
      journal.add(
          i,
          20 + i % 30,
          i % 9 < 2
              ? Reading.without(POINT, time, Quality.INVALID, "no")
              : Reading.good(POINT, time, Value.of(i * 0.5f)));
    }
    JournalEntry entry = journal.finish();
    return List.of(
        encode(new Type.Struct(Map.of("a", new Type.Array(new Type.Int(16, true), 3)))),
        unchecked(entry.bytes()),
        unchecked(Order.encode(entry.runs())),
        seed(i -> Value.of(230 + i * 0.37f)),
        seed(i -> Value.of(i % 7 * 0.1)),
        seed(i -> i % 50 < 40 ? Value.of((long) i) : Value.of(i % 2 == 0)),
        seed(i -> Value.from(Map.of("a", List.of(i % 3, "x", Instant.EPOCH, Duration.ZERO)))));
  }

  @Override
  public boolean accepts(byte[] input) {
    ByteWriter checked = new ByteWriter();
    checked.raw(input);
    byte[] bytes = checked.toCheckedBytes();
    List<Boolean> results = List.of(isJournal(bytes), isOrder(bytes), isPack(bytes), isType(input));
    return results.contains(true);
  }

  private static boolean isJournal(byte[] bytes) {
    JournalEntry entry;
    try {
      entry = JournalEntry.decode(1, bytes);
    } catch (DamagedException e) {
      return false;
    }
    // What has been loaded is read later with no check.
    entry.runs().forEach(run -> run.readings(series -> POINT));
    return true;
  }

  private static boolean isOrder(byte[] bytes) {
    try {
      Order.decode(
          bytes,
          (series, count) -> {
            if (count <= 0 || Pack.of(series) != Pack.of(series + count - 1)) {
              throw new AssertionError("A run leaves its pack");
            }
          });
      return true;
    } catch (DamagedException e) {
      return false;
    }
  }

  private static boolean isPack(byte[] bytes) {
    Map<Integer, Block> blocks;
    try {
      blocks = Pack.decode(bytes).blocks(series -> true);
    } catch (DamagedException e) {
      return false;
    }
    for (Block block : blocks.values()) {
      if (block.size() <= MOST_COMPARED) {
        List<Reading> readings = block.readings(POINT);
        Block again = Pack.decode(encode(readings)).blocks(series -> true).get(1);
        if (again == null || !again.readings(POINT).equals(readings)) {
          throw new AssertionError("A block changed when it was stored again");
        }
      }
    }
    return true;
  }

  private static boolean isType(byte[] bytes) {
    Type type;
    try {
      type = TypeCodec.read(new ByteReader(bytes));
    } catch (DamagedException e) {
      return false;
    }
    Checks.requireEqual("A type stored again", type, TypeCodec.read(new ByteReader(encode(type))));
    return true;
  }

  private static byte[] encode(Type type) {
    ByteWriter out = new ByteWriter();
    TypeCodec.write(out, type);
    return out.toBytes();
  }

  private static byte[] seed(Function<Integer, Value> values) {
    List<Reading> readings = new ArrayList<>();
    for (int i = 0; i < 150; i++) {
      Instant time = Instant.ofEpochMilli(1000L * i + i * i % 13);
      readings.add(
          i == 70
              ? Reading.without(POINT, time, Quality.UNREACHABLE, "down")
              : Reading.good(POINT, time, values.apply(i)));
    }
    return unchecked(encode(readings));
  }

  private static byte[] unchecked(byte[] checked) {
    return Arrays.copyOf(checked, checked.length - Integer.BYTES);
  }

  private static byte[] encode(List<Reading> readings) {
    Block block = new Block(readings.size());
    readings.forEach(block::add);
    return Pack.ofBlocks(Map.of(1, block)).encode();
  }
}
