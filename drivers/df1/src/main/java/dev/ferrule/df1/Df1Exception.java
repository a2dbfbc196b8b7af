package dev.ferrule.df1;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.WriteException;
import dev.ferrule.df1.internal.Statuses;

/**
 * A reply whose status is not success. A write has it as the cause of its {@link WriteException}.
 */
public final class Df1Exception extends DeviceException {
  private final int status;
  private final int extendedStatus;

  /** For a reply's STS and, where that is 0xF0, its EXT STS. */
  public Df1Exception(int status, int extendedStatus) {
    super(
        Statuses.meansAbsent(status) ? Quality.UNREACHABLE : Quality.REJECTED,
        Statuses.explain(status, extendedStatus));
    this.status = status;
    this.extendedStatus = extendedStatus;
  }

  /** STS. */
  public int status() {
    return status;
  }

  /** EXT STS; 0 unless the status is 0xF0. */
  public int extendedStatus() {
    return extendedStatus;
  }
}
