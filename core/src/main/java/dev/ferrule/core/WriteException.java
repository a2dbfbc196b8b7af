package dev.ferrule.core;

import org.jspecify.annotations.Nullable;

/** A write, or a call that changes the device, did not succeed or cannot be shown to have. */
public final class WriteException extends DeviceException {
  private final Outcome outcome;

  public WriteException(Outcome outcome, Quality quality, String message) {
    this(outcome, quality, message, null);
  }

  public WriteException(
      Outcome outcome, Quality quality, String message, @Nullable Throwable cause) {
    super(quality, message, cause);
    this.outcome = outcome;
  }

  /** A write that failed because of {@code cause}; an unknown outcome is added to its message. */
  public WriteException(Outcome outcome, DeviceException cause) {
    this(outcome, cause.quality(), cause.getMessage() + advice(outcome), cause);
  }

  public Outcome outcome() {
    return outcome;
  }

  private static String advice(Outcome outcome) {
    return outcome == Outcome.UNKNOWN
        ? " The outcome is unknown: the device may have carried it out. Check before repeating it."
        : "";
  }
}
