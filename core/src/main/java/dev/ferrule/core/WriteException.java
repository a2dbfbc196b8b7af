package dev.ferrule.core;

/** A write, or a call that changes the device, did not succeed or cannot be shown to have. */
public final class WriteException extends DeviceException {
  private final Outcome outcome;

  public WriteException(Outcome outcome, Quality quality, String message) {
    super(quality, message);
    this.outcome = outcome;
  }

  /** A write that failed because of {@code cause}; an unknown outcome is added to its message. */
  public WriteException(Outcome outcome, DeviceException cause) {
    super(cause.quality(), cause.getMessage() + advice(outcome), cause);
    this.outcome = outcome;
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
