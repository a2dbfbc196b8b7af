package dev.ferrule.s7.internal;

import dev.ferrule.s7.internal.frames.AnyItem;
import dev.ferrule.s7.internal.frames.DataSize;
import dev.ferrule.s7.internal.frames.Element;
import dev.ferrule.s7.internal.frames.Job;
import dev.ferrule.s7.internal.frames.ReturnCode;
import dev.ferrule.s7.internal.frames.WriteRequest;
import dev.ferrule.s7.internal.frames.WriteValues;
import java.util.Arrays;
import java.util.List;

/**
 * New content for some bytes, or for one bit.
 *
 * @param bit which bit of the one byte takes the data, 0 or 1; or {@link #ALL_BITS}
 */
public record Change(Extent extent, int bit, byte[] data) {
  public static final int ALL_BITS = -1;

  public static Change ofBytes(Region region, int offset, byte[] data) {
    return new Change(new Extent(region, offset, data.length), ALL_BITS, data);
  }

  /** See {@link Extent#split}. */
  public List<Change> split(int limit, int elementBytes) {
    return extent.split(limit, elementBytes).stream()
        .map(
            part ->
                new Change(
                    part,
                    bit,
                    Arrays.copyOfRange(
                        data, part.start() - extent.start(), part.end() - extent.start())))
        .toList();
  }

  public Job job(int reference) {
    Region region = extent.region();
    AnyItem item = extent.item();
    DataSize size = region.area().isNumbered() ? DataSize.OCTETS : DataSize.BYTES;
    if (bit != ALL_BITS) {
      item = new AnyItem(Element.BIT, 1, item.block(), item.area(), item.address() + bit);
      size = DataSize.BIT;
    }
    return new Job(
        reference,
        new WriteRequest(List.of(item)),
        new WriteValues(List.of(Pdus.dataItem(ReturnCode.NONE, size, data, true))));
  }
}
