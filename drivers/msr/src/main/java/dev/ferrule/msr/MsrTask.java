package dev.ferrule.msr;

import dev.ferrule.core.Type;

/**
 * One control loop's signals and events. Declare them before the server starts. After that, one
 * thread at a time sets them and publishes; none of those calls locks, allocates or waits.
 *
 * <p>Only Ferrule implements this interface, and later releases may add methods to it.
 */
public interface MsrTask {
  /**
   * Declares a signal, which is zero until set.
   *
   * @param name a path such as {@code /axis/position}
   * @param type a number, or a vector, matrix or struct of numbers
   */
  MsrSignal signal(String name, Type type);

  /** Declares a single event or, with several texts, a vector of them. */
  MsrAlarm event(String name, MsrEvent.Priority priority, String... texts);

  /** Ends a cycle: clients get the values as they are now, with the time of the system's clock. */
  void publish();

  /** Ends a cycle that took place at this many nanoseconds since 1970. */
  void publish(long epochNanos);

  /** How many cycles were overwritten before the server could send them. */
  long lostCycles();
}
