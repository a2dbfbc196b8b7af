package dev.ferrule.msr;

import dev.ferrule.core.Value;
import java.util.function.Predicate;

/**
 * A value that clients write and control loops read. Any thread may read it, and but for {@link
 * #value} does so without locking or allocating. An index counts its numbers row by row and member
 * by member.
 *
 * <p>Only Ferrule implements this interface, and later releases may add methods to it.
 */
public interface MsrParameter {
  /** Gives clients a unit and a description; either may be empty. */
  MsrParameter describe(String unit, String description);

  /** Keeps its value from run to run, in the server's {@link MsrServer.Builder#stateFile}. */
  MsrParameter persistent();

  /**
   * Refuses writes whose result {@code check} does not accept. It runs on an I/O thread, and must
   * not block.
   */
  MsrParameter accepting(Predicate<Value> check);

  double getDouble(int index);

  /** An integer's value; for a {@code uint64}, its 64 bits. */
  long getLong(int index);

  default double getDouble() {
    return getDouble(0);
  }

  default long getLong() {
    return getLong(0);
  }

  /** Fills {@code numbers} with its first numbers, all from the same write. */
  void copyTo(double[] numbers);

  Value value();
}
