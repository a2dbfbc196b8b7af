package dev.ferrule.thingset;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A value that a {@link ThingSetServer} serves. Describe it before the server starts; any thread
 * may get and set it at any time. Callbacks run on an I/O thread, and must not block.
 *
 * <p>Only Ferrule implements this interface, and later releases may add methods to it.
 */
public interface ThingSetItem {
  /** Who may read and write it. By default everyone may, unless its name makes it read-only. */
  ThingSetItem access(ThingSetLevel read, ThingSetLevel write);

  /** How many decimals, 0 to 9, a real is printed with. With none it is sent as an integer. */
  ThingSetItem decimals(int decimals);

  /** The most bytes of text or data, or elements of a list, that it holds; 1,024 by default. */
  ThingSetItem capacity(int capacity);

  /** Refuses a whole request if {@code check} does not accept the value in it for this item. */
  ThingSetItem accepting(Predicate<Value> check);

  /** Tells {@code listener} what a client wrote, once all of the request is applied. */
  ThingSetItem onWrite(Consumer<Value> listener);

  Value value();

  /**
   * Sets it to whatever {@link Value#from} takes.
   *
   * @throws UsageException if that does not fit its type or capacity
   */
  void set(Object value);
}
