package dev.ferrule.core;

import java.util.Locale;

/** Whether a reading has a value, and if not, what kind of reason there is. */
public enum Quality {
  /** The device gave this value at the reading's time. */
  GOOD,
  /** The device says that it has no such value now. */
  UNAVAILABLE,
  /** The device refused. */
  REJECTED,
  /** The device answered, but no value can be made of the answer. */
  INVALID,
  /** There was no answer. */
  UNREACHABLE;

  private final String label = name().toLowerCase(Locale.ROOT);

  /** The name in lower case, as all outputs spell it. */
  @Override
  public String toString() {
    return label;
  }
}
