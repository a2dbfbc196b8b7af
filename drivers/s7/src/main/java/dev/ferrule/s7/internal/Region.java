package dev.ferrule.s7.internal;

import dev.ferrule.core.UsageException;

/**
 * One address space.
 *
 * @param block 0 outside data blocks
 */
public record Region(Area area, int block) {
  public static final int MAX_BLOCK = 0xFFFF;

  /** An item's address counts bits in a field of 24. */
  public static final int MAX_BYTES = 1 << 21;

  public static Region of(Area area) {
    return new Region(area, 0);
  }

  public static Region dataBlock(int number) {
    if (number < 1 || number > MAX_BLOCK) {
      throw new UsageException("There is no DB" + number + ". Give one from DB1 to DB65535.");
    }
    return new Region(Area.DATA_BLOCK, number);
  }

  @Override
  public String toString() {
    return area == Area.DATA_BLOCK ? area.letters + block : area.letters;
  }
}
