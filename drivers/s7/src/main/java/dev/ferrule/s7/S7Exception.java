package dev.ferrule.s7;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.WriteException;

/** A CPU's refusal. A write has it as the cause of its {@link WriteException}. */
public final class S7Exception extends DeviceException {
  private final int code;

  public S7Exception(int code, String message) {
    super(Quality.REJECTED, message);
    this.code = code;
  }

  /**
   * An item's return code, such as 0x0A for a missing data block; or, for a whole request, the
   * error's class and code in 16 bits, such as 0x8104.
   */
  public int code() {
    return code;
  }
}
