package dev.ferrule.s7.internal;

import dev.ferrule.core.Access;
import dev.ferrule.s7.internal.frames.MemoryArea;

/** The kinds of memory that a CPU offers. */
public enum Area {
  DATA_BLOCK("DB"),
  INPUTS("I"),
  OUTPUTS("Q"),
  FLAGS("M"),
  PERIPHERAL_INPUTS("PI"),
  PERIPHERAL_OUTPUTS("PQ"),
  TIMERS("T"),
  COUNTERS("C");

  final String letters;

  Area(String letters) {
    this.letters = letters;
  }

  public MemoryArea code() {
    return switch (this) {
      case DATA_BLOCK -> MemoryArea.DATA_BLOCK;
      case INPUTS -> MemoryArea.INPUTS;
      case OUTPUTS -> MemoryArea.OUTPUTS;
      case FLAGS -> MemoryArea.FLAGS;
      case PERIPHERAL_INPUTS, PERIPHERAL_OUTPUTS -> MemoryArea.PERIPHERAL;
      case TIMERS -> MemoryArea.TIMERS;
      case COUNTERS -> MemoryArea.COUNTERS;
    };
  }

  /** Whether it is addressed by the number of a two-byte cell rather than by byte. */
  public boolean isNumbered() {
    return this == TIMERS || this == COUNTERS;
  }

  /** On the wire the peripheral areas are one: a read means inputs, and a write outputs. */
  public Access access() {
    return switch (this) {
      case PERIPHERAL_INPUTS -> Access.READ;
      case PERIPHERAL_OUTPUTS -> Access.WRITE;
      default -> Access.READ_WRITE;
    };
  }
}
