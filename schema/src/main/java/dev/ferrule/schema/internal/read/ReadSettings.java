package dev.ferrule.schema.internal.read;

import dev.ferrule.schema.internal.DeviceSettings;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.Table;

/**
 * How values are merged into requests. Sizes count registers; for bits they are sixteen times that.
 *
 * @param maxRegisters the longest request, 1 to 125
 * @param maxGap the most unwanted registers in a row that a request reads across
 * @param oneValuePerRequest whether to merge nothing but a value and an adjacent scale factor
 * @param requestCost how many registers take as long as one more request
 */
public record ReadSettings(
    int maxRegisters, int maxGap, boolean oneValuePerRequest, int requestCost) {
  /** As a gap or a cost: the fewest requests win, whatever they read. */
  public static final int UNLIMITED = Integer.MAX_VALUE;

  public ReadSettings {
    if (maxRegisters < 1
        || maxRegisters > DeviceSettings.MAX_REGISTERS
        || maxGap < 0
        || requestCost < 0) {
      throw new IllegalArgumentException("A request holds 1 to 125, and no size is negative");
    }
  }

  /** The schema's request limit, and otherwise the fewest requests. */
  public static ReadSettings of(Schema schema) {
    return new ReadSettings(schema.settings().maxRegisters(), UNLIMITED, false, UNLIMITED);
  }

  public ReadSettings withMaxRegisters(int registers) {
    return new ReadSettings(registers, maxGap, oneValuePerRequest, requestCost);
  }

  public ReadSettings withMaxGap(int registers) {
    return new ReadSettings(maxRegisters, registers, oneValuePerRequest, requestCost);
  }

  public ReadSettings withOneValuePerRequest(boolean alone) {
    return new ReadSettings(maxRegisters, maxGap, alone, requestCost);
  }

  public ReadSettings withRequestCost(int registers) {
    return new ReadSettings(maxRegisters, maxGap, oneValuePerRequest, registers);
  }

  int limit(Table table) {
    return scale(maxRegisters, table);
  }

  int gap(Table table) {
    return oneValuePerRequest ? 0 : scale(maxGap, table);
  }

  int cost(Table table) {
    return scale(requestCost, table);
  }

  private static int scale(int registers, Table table) {
    return table.holdsBits() ? (int) Math.min((long) registers * Short.SIZE, UNLIMITED) : registers;
  }
}
