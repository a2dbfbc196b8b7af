package dev.ferrule.cli.internal;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.WriteException;

/** What the process tells its caller. */
public final class ExitStatus {
  public static final int OK = 0;

  /** Some point, frame or test failed. */
  public static final int FAILED = 1;

  /** Wrong usage, or a bad file. */
  public static final int USAGE = 2;

  /** The device could not be reached. */
  public static final int UNREACHABLE = 3;

  private ExitStatus() {}

  /** A write of unknown outcome counts as failed, so that no script takes it for safe to repeat. */
  public static int of(DeviceException failure) {
    boolean sent = failure instanceof WriteException write && write.outcome() != Outcome.NOT_SENT;
    return failure.quality() == Quality.UNREACHABLE && !sent ? UNREACHABLE : FAILED;
  }
}
