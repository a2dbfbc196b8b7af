package dev.ferrule.msr;

import dev.ferrule.core.DeviceException;

/**
 * Takes what a server pushes. It may block: it is called by one thread at a time, never an I/O
 * thread.
 */
@FunctionalInterface
public interface MsrListener<T> {
  void received(T update);

  /** Updates are not arriving, or one was unusable. The subscription goes on by itself. */
  default void interrupted(DeviceException reason) {}
}
