package dev.ferrule.history.internal.format;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The blob of one row: numbered parts for up to 32 neighbouring series, under one checksum. A row
 * for each series would leave a third of each page empty.
 */
public final class Pack {
  public static final int SERIES = 32;

  private final Map<Integer, byte[]> parts = new TreeMap<>();

  /** The number of the pack that a series is in. */
  public static int of(int series) {
    return series / SERIES;
  }

  public static int firstSeries(int pack) {
    return pack * SERIES;
  }

  public static Pack decode(byte @Nullable [] bytes) {
    Pack pack = new Pack();
    ByteReader in = ByteReader.checked(bytes);
    while (in.hasMore()) {
      pack.put((int) in.signed(), in.sized());
    }
    return pack;
  }

  public byte[] encode() {
    ByteWriter out = new ByteWriter();
    parts.forEach(
        (number, part) -> {
          out.signed(number);
          out.sized(part);
        });
    return out.toCheckedBytes();
  }

  public Optional<byte[]> get(int number) {
    return Optional.ofNullable(parts.get(number));
  }

  public Collection<byte[]> parts() {
    return parts.values();
  }

  public void put(int number, byte[] part) {
    parts.put(number, part);
  }

  /** Points that are read together have the same times. Those are parts -1, -2 and so on. */
  public static Pack ofBlocks(Map<Integer, Block> blocks) {
    Pack pack = new Pack();
    List<Instant[]> timelines = new ArrayList<>();
    blocks.forEach(
        (series, block) -> {
          Instant[] times = block.times();
          int timeline = timelines.size();
          while (timeline > 0 && !Arrays.equals(timelines.get(timeline - 1), times)) {
            timeline--;
          }
          if (timeline == 0) {
            timelines.add(times);
            timeline = timelines.size();
            pack.put(-timeline, TimeColumn.encode(times));
          }
          ByteWriter out = new ByteWriter();
          out.unsigned(timeline);
          out.sized(block.encodeValues());
          pack.put(series, out.toBytes());
        });
    return pack;
  }

  /** The blocks of the series that are wanted. */
  public Map<Integer, Block> blocks(IntPredicate wanted) {
    Map<Integer, Instant[]> timelines = new HashMap<>();
    Map<Integer, Block> blocks = new TreeMap<>();
    parts.forEach(
        (series, part) -> {
          if (series >= 0 && wanted.test(series)) {
            ByteReader in = new ByteReader(part);
            Instant[] times = timelines.computeIfAbsent(in.upTo(SERIES), this::timeline);
            blocks.put(series, Block.decode(times, in.sized()));
          }
        });
    return blocks;
  }

  private Instant[] timeline(int number) {
    return TimeColumn.decode(
        get(-number).orElseThrow(() -> new DamagedException("a block without times")));
  }
}
