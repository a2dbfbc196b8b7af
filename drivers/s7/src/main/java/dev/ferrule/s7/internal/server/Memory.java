package dev.ferrule.s7.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.s7.internal.Address;
import dev.ferrule.s7.internal.Area;
import dev.ferrule.s7.internal.Change;
import dev.ferrule.s7.internal.Extent;
import dev.ferrule.s7.internal.Region;
import dev.ferrule.s7.internal.frames.ReturnCode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A CPU's memory. Any thread may use it, and each call is atomic. */
public final class Memory {
  private static final int DB1_BYTES = 2048;
  private static final int AREA_BYTES = 16_384;
  private static final int TIMER_BYTES = 2 * 2048;
  private static final long MAX_BYTES = 64L << 20;

  private final Map<Region, byte[]> regions = new HashMap<>();
  private long total;

  /** With every area, but no data block. */
  public Memory() {
    Stream.of(
            Area.INPUTS,
            Area.OUTPUTS,
            Area.FLAGS,
            Area.SPECIAL_FLAGS,
            Area.ANALOG_INPUTS,
            Area.ANALOG_OUTPUTS)
        .forEach(area -> define(Region.of(area), AREA_BYTES));
    Stream.of(Area.TIMERS, Area.COUNTERS, Area.IEC_TIMERS, Area.IEC_COUNTERS)
        .forEach(area -> define(Region.of(area), TIMER_BYTES));
  }

  public static Memory builtIn() {
    Memory memory = new Memory();
    memory.define(Region.dataBlock(1), DB1_BYTES);
    return memory;
  }

  /** Adds or resizes a region. */
  public synchronized void define(Region region, int bytes) {
    byte[] old = regions.getOrDefault(region, new byte[0]);
    if (bytes < 1 || bytes > Region.MAX_BYTES) {
      throw new UsageException(
          region + " cannot have " + bytes + " bytes. Give from 1 to " + Region.MAX_BYTES + ".");
    } else if (total - old.length + bytes > MAX_BYTES) {
      throw new UsageException("A simulated CPU has 64 MiB at most. Make its blocks smaller.");
    }
    total += bytes - old.length;
    regions.put(region, Arrays.copyOf(old, bytes));
  }

  public synchronized void makeRoomFor(Extent extent) {
    if (!check(extent).equals(ReturnCode.SUCCESS)) {
      define(backing(extent.region()), extent.end());
    }
  }

  public synchronized Value get(Address address) {
    require(address.extent());
    return address.decode(read(address.extent()));
  }

  public synchronized void set(Address address, Value value) {
    require(address.extent());
    address.encode(TypeCheck.conform(value, address.shape().valueType())).forEach(this::apply);
  }

  /** Runs {@code job} with no other access between its own. */
  synchronized <T> T atomically(Supplier<T> job) {
    return job.get();
  }

  synchronized List<Integer> dataBlocks() {
    return regions.keySet().stream()
        .filter(region -> region.area() == Area.DATA_BLOCK)
        .map(Region::block)
        .sorted()
        .toList();
  }

  synchronized ReturnCode check(Extent extent) {
    byte[] bytes = regions.get(backing(extent.region()));
    if (bytes == null) {
      return ReturnCode.NO_SUCH_OBJECT;
    }
    return extent.length() > 0 && extent.end() <= bytes.length
        ? ReturnCode.SUCCESS
        : ReturnCode.OUT_OF_RANGE;
  }

  /** For an extent that passed the {@link #check}. */
  synchronized byte[] read(Extent extent) {
    return Arrays.copyOfRange(bytesOf(extent), extent.start(), extent.end());
  }

  synchronized void apply(Change change) {
    byte[] bytes = bytesOf(change.extent());
    int at = change.extent().start();
    if (change.bit() == Change.ALL_BITS) {
      System.arraycopy(change.data(), 0, bytes, at, change.data().length);
    } else {
      int mask = 1 << change.bit();
      bytes[at] = (byte) ((change.data()[0] & 1) == 0 ? bytes[at] & ~mask : bytes[at] | mask);
    }
  }

  private byte[] bytesOf(Extent extent) {
    return requireNonNull(regions.get(backing(extent.region())));
  }

  private void require(Extent extent) {
    ReturnCode code = check(extent);
    if (code.equals(ReturnCode.NO_SUCH_OBJECT)) {
      throw new UsageException("There is no " + extent.region() + ". Add it to the blocks.");
    } else if (!code.equals(ReturnCode.SUCCESS)) {
      throw new UsageException(
          extent.region()
              + " has "
              + bytesOf(extent).length
              + " bytes, and this takes "
              + extent
              + ". Check the address and the size.");
    }
  }

  /**
   * No program runs here to copy between the two, so the peripheral areas share the memory of the
   * process image.
   */
  private static Region backing(Region region) {
    return switch (region.area()) {
      case PERIPHERAL_INPUTS -> Region.of(Area.INPUTS);
      case PERIPHERAL_OUTPUTS -> Region.of(Area.OUTPUTS);
      default -> region;
    };
  }
}
