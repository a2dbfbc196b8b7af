package dev.ferrule.msr.internal.server;

import dev.ferrule.msr.MsrSignal;
import dev.ferrule.msr.internal.Layout;

/** A place in its task's cycle. */
final class Signal extends Declared implements MsrSignal {
  final Task task;
  final int offset;

  /** Whether a {@link Wave} moves it, on the server's own loop. */
  boolean simulated;

  /** Whether it was set by name, which stops its wave. */
  boolean held;

  Signal(String name, Layout layout, Task task, int offset) {
    super(name, layout);
    this.task = task;
    this.offset = offset;
  }

  @Override
  public MsrSignal describe(String newUnit, String newDescription) {
    label(newUnit, newDescription);
    return this;
  }

  @Override
  public void set(int index, double value) {
    typeOf(index).putDouble(task.draft, offset + layout.offsetOf(index), value);
  }

  @Override
  public void set(int index, long value) {
    typeOf(index).putLong(task.draft, offset + layout.offsetOf(index), value);
  }
}
