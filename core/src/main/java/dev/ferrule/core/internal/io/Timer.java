package dev.ferrule.core.internal.io;

/** A task that is due later. */
public interface Timer {
  /** Stands in where nothing is scheduled. */
  Timer NONE = () -> {};

  void cancel();
}
