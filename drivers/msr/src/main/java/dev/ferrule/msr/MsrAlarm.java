package dev.ferrule.msr;

/**
 * The state of one of a task's events. Clients hear of a change when the task next publishes.
 *
 * <p>Only Ferrule implements this interface, and later releases may add methods to it.
 */
public interface MsrAlarm {
  void set(int index, boolean active);

  default void set(boolean active) {
    set(0, active);
  }
}
