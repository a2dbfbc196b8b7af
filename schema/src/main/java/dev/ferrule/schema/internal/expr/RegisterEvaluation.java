package dev.ferrule.schema.internal.expr;

import dev.ferrule.schema.internal.Table;
import java.nio.ByteBuffer;

/**
 * Feeds a Modbus device's raw values to the expressions of fields.
 *
 * <p>Each read names its slot: its position in {@link Formula#inputs}. That lets a poll take a
 * shared scale factor from the same reply as whichever value it is scaling.
 */
public abstract non-sealed class RegisterEvaluation extends Evaluation {
  protected RegisterEvaluation(boolean asToolkit) {
    super(asToolkit);
  }

  /** A register as 0 to 65535, or a bit as 0 or 1. */
  protected abstract int fetch(int slot, Table table, int address);

  /**
   * Up to four consecutive registers as one number. Most values are that, so it pays to override.
   */
  protected long fetchRun(int slot, Table table, int address, int count) {
    long bits = 0;
    for (int i = 0; i < count; i++) {
      bits = (bits << Short.SIZE) | fetch(slot, table, address + i);
    }
    return bits;
  }

  /** Any number of consecutive registers as bytes. */
  protected byte[] fetchBytes(int slot, Table table, int address, int count) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * count);
    for (int i = 0; i < count; i++) {
      bytes.putChar((char) fetch(slot, table, address + i));
    }
    return bytes.array();
  }

  /** Makes an expression's slot 0 mean this slot. */
  public final void startAt(int slot) {
    firstSlot = slot;
  }

  static int read(Evaluation in, int slot, Table table, int address) {
    return ((RegisterEvaluation) in).fetch(in.firstSlot + slot, table, address);
  }

  static byte[] readBytes(Evaluation in, int slot, Table table, int address, int count) {
    return ((RegisterEvaluation) in).fetchBytes(in.firstSlot + slot, table, address, count);
  }

  static long readRun(Evaluation in, int slot, Table table, int address, int count) {
    return ((RegisterEvaluation) in).fetchRun(in.firstSlot + slot, table, address, count);
  }
}
