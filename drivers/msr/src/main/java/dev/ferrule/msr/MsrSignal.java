package dev.ferrule.msr;

import dev.ferrule.core.UsageException;

/**
 * A value that a control loop sets and clients read. An index counts its numbers row by row and
 * member by member. A number that its integer type cannot hold is refused with a {@link
 * UsageException}; a {@code uint64} takes a long as its 64 bits.
 *
 * <p>Only Ferrule implements this interface, and later releases may add methods to it.
 */
public interface MsrSignal {
  /** Gives clients a unit and a description; either may be empty. */
  MsrSignal describe(String unit, String description);

  void set(int index, double value);

  void set(int index, long value);

  default void set(double value) {
    set(0, value);
  }

  default void set(long value) {
    set(0, value);
  }
}
