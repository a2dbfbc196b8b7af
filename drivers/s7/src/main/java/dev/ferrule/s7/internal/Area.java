package dev.ferrule.s7.internal;

import dev.ferrule.core.Access;
import dev.ferrule.s7.internal.frames.Element;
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
  COUNTERS("C"),
  /** This and those below are an S7-200's. */
  SPECIAL_FLAGS("SM"),
  ANALOG_INPUTS("AI"),
  ANALOG_OUTPUTS("AQ"),
  IEC_TIMERS("T"),
  IEC_COUNTERS("C");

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
      case SPECIAL_FLAGS -> MemoryArea.SYSTEM_FLAGS;
      case ANALOG_INPUTS -> MemoryArea.ANALOG_INPUTS;
      case ANALOG_OUTPUTS -> MemoryArea.ANALOG_OUTPUTS;
      case IEC_TIMERS -> MemoryArea.IEC_TIMERS;
      case IEC_COUNTERS -> MemoryArea.IEC_COUNTERS;
    };
  }

  /** The unit in which a request gives its length. */
  public Element element() {
    return switch (this) {
      case TIMERS -> Element.TIMER;
      case COUNTERS -> Element.COUNTER;
      case IEC_TIMERS -> Element.IEC_TIMER;
      case IEC_COUNTERS -> Element.IEC_COUNTER;
      case ANALOG_INPUTS, ANALOG_OUTPUTS -> Element.WORD;
      default -> Element.BYTE;
    };
  }

  /**
   * How many bytes of a reply this many bytes of values take. An S7-200's timers and counters take
   * more, for their status.
   */
  public int onTheWire(int bytes) {
    return isNumbered() ? bytes / 2 * element().width() : bytes;
  }

  /** How many bytes of values fit into this many bytes of a reply. */
  public int fitting(int wireBytes) {
    return isNumbered() ? wireBytes / element().width() * 2 : wireBytes;
  }

  /** Whether its cells come with a status before their two bytes of value. */
  public boolean hasStatus() {
    return this == IEC_TIMERS || this == IEC_COUNTERS;
  }

  /** Whether it is addressed by the number of a two-byte cell rather than by byte. */
  public boolean isNumbered() {
    return this == TIMERS || this == COUNTERS || hasStatus();
  }

  /** On the wire the peripheral areas are one: a read means inputs, and a write outputs. */
  public Access access() {
    return switch (this) {
      case PERIPHERAL_INPUTS, ANALOG_INPUTS, IEC_TIMERS, IEC_COUNTERS -> Access.READ;
      case PERIPHERAL_OUTPUTS -> Access.WRITE;
      default -> Access.READ_WRITE;
    };
  }
}
