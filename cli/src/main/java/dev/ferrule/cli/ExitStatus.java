package dev.ferrule.cli;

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
}
