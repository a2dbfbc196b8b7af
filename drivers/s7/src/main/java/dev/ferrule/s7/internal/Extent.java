package dev.ferrule.s7.internal;

import dev.ferrule.s7.internal.frames.AnyItem;
import java.util.ArrayList;
import java.util.List;

/** Consecutive bytes of a region. A timer or counter counts as two. */
public record Extent(Region region, int start, int length) {
  public int end() {
    return start + length;
  }

  public int wireLength() {
    return region.area().onTheWire(length);
  }

  /**
   * The item that asks for these bytes. It names no data type, since every CPU takes plain bytes.
   */
  public AnyItem item() {
    Area area = region.area();
    if (area.isNumbered()) {
      return new AnyItem(area.element(), length / 2, 0, area.code(), start / 2);
    }
    return new AnyItem(
        area.element(), length / area.element().width(), region.block(), area.code(), 8 * start);
  }

  /** Cuts it into parts of at most {@code limit} bytes, between elements if one fits in that. */
  public List<Extent> split(int limit, int elementBytes) {
    int step = elementBytes > limit ? limit : limit - limit % elementBytes;
    List<Extent> parts = new ArrayList<>();
    for (int at = start; at < end(); at += step) {
      parts.add(new Extent(region, at, Math.min(step, end() - at)));
    }
    return parts;
  }

  @Override
  public String toString() {
    if (region.area().isNumbered()) {
      return region.toString() + start / 2 + (length == 2 ? "" : " to " + region + (end() / 2 - 1));
    }
    return (length == 1 ? "byte " + start : "bytes " + start + " to " + (end() - 1))
        + " of "
        + region;
  }
}
