package dev.ferrule.core;

import java.util.Locale;

/** What became of a write. */
public enum Outcome {
  /** The device acknowledged it. */
  WRITTEN,
  /** The device said no. */
  REFUSED,
  /** No byte of it left this program. */
  NOT_SENT,
  /** It was sent, and may or may not have been carried out. Ferrule never sends it again. */
  UNKNOWN;

  /** {@code written}, {@code refused}, {@code not-sent} or {@code unknown}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
