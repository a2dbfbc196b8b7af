package dev.ferrule.schema.internal.expr;

import dev.ferrule.schema.internal.Table;
import org.jspecify.annotations.Nullable;

/**
 * Feeds raw values to expressions, and notes when one has no value. An expression without a value
 * still returns something, so that numbers need no box; {@link #takeAbsence} tells to ignore it.
 *
 * <p>Each read names its slot: its position in {@link Formula#inputs}. That lets a poll take a
 * shared scale factor from the same reply as whichever value it is scaling.
 */
public abstract class Evaluation {
  private final boolean asToolkit;
  private int firstSlot;
  private @Nullable Absence absence;

  /**
   * Starts at slot 0.
   *
   * @param asToolkit whether to give the very results of the Modbus Schema Toolkit, which embedded
   *     tests were recorded with: anything absent is empty text, and 3 * 0.1 is not quite 0.3
   */
  protected Evaluation(boolean asToolkit) {
    this.asToolkit = asToolkit;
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

  /** Makes an expression's slot 0 mean this slot. */
  public final void startAt(int slot) {
    firstSlot = slot;
  }

  /** Why what was just evaluated has no value, or null if it has one. Clears the note. */
  public final @Nullable Absence takeAbsence() {
    Absence taken = absence;
    if (taken != null) {
      absence = null;
    }
    return taken;
  }

  /** Notes an absence. The first stands, since all that follows it is computed from nothing. */
  protected final void lack(Absence reason) {
    if (absence == null) {
      absence = reason;
    }
  }

  final int read(int slot, Table table, int address) {
    return fetch(firstSlot + slot, table, address);
  }

  final long readRun(int slot, Table table, int address, int count) {
    return fetchRun(firstSlot + slot, table, address, count);
  }

  /** Moves into the slots of a referenced field, or with a negative offset, back out. */
  final void shift(int slots) {
    firstSlot += slots;
  }

  /** Whether the result is going to be ignored, so that the rest of the work can be spared. */
  final boolean lacksValue() {
    return absence != null;
  }

  final boolean asToolkit() {
    return asToolkit;
  }

  /** The text of {@code piece}, or empty text if the device does not implement it. */
  final String textOrEmpty(TextExpr piece) {
    Absence earlier = takeAbsence();
    String text = piece.text(this);
    boolean excused = absence == Absence.MARKER || (asToolkit && absence != null);
    if (excused || earlier != null) {
      absence = earlier;
    }
    return excused ? "" : text;
  }
}
