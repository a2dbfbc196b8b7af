package dev.ferrule.thingset;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.WriteException;
import dev.ferrule.thingset.internal.Status;

/**
 * A response whose status is not success. A write or a call has it as the cause of its {@link
 * WriteException}. A server's checks and functions throw it to answer with a status of their own.
 */
public final class ThingSetException extends DeviceException {
  private final int code;
  private final String detail;

  /** For a status, and any words that go with it. */
  public ThingSetException(int code, String detail) {
    super(
        code == Status.GATEWAY_TIMEOUT.code() ? Quality.UNREACHABLE : Quality.REJECTED,
        Status.explain(code, detail));
    this.code = code;
    this.detail = detail;
  }

  /** The status, as text mode shows it: for access denied, 38 in v0.2 and 0xA1 later. */
  public int code() {
    return code;
  }

  /** The device's own words; empty if it gave none. */
  public String detail() {
    return detail;
  }
}
