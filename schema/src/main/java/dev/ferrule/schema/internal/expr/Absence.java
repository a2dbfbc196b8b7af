package dev.ferrule.schema.internal.expr;

import dev.ferrule.core.Quality;

/** Why an expression has no value, though its inputs were asked for. */
public enum Absence {
  MARKER(Quality.UNAVAILABLE, "The device sent its marker for 'not implemented'."),
  UNKNOWN(Quality.INVALID, "No raw value is given for an address that it reads."),
  OVERFLOW(Quality.INVALID, "The result does not fit 64 bits. Multiply by 1.0 to get a real."),
  TOO_LARGE(
      Quality.INVALID,
      "The uint64 is 2^63 or more. If that means 'no data', declare it as a marker."),
  NOT_FINITE(Quality.INVALID, "A number in the calculation is infinite or NaN."),
  MALFORMED_TEXT(Quality.INVALID, "The bytes are not valid text. Check the field's charset.");

  private final Quality quality;
  private final String reason;

  Absence(Quality quality, String reason) {
    this.quality = quality;
    this.reason = reason;
  }

  public Quality quality() {
    return quality;
  }

  public String reason() {
    return reason;
  }
}
