package dev.ferrule.df1;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.WriteException;
import dev.ferrule.df1.internal.Statuses;

/**
 * A reply whose status is not success. A write has it as the cause of its {@link WriteException}.
 */
public final class Df1Exception extends DeviceException {
  private final int code;
  private final int extendedCode;

  /** For a reply's STS and, where that is 0xF0, its EXT STS. */
  public Df1Exception(int code, int extendedCode) {
    super(
        Statuses.meansAbsent(code) ? Quality.UNREACHABLE : Quality.REJECTED,
        Statuses.explain(code, extendedCode));
    this.code = code;
    this.extendedCode = extendedCode;
  }

  /** STS. */
  public int code() {
    return code;
  }

  /** EXT STS; 0 unless the status is 0xF0. */
  public int extendedCode() {
    return extendedCode;
  }
}
