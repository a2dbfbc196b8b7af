package dev.ferrule.thingset;

import dev.ferrule.core.Type;

/**
 * A function that a {@link ThingSetServer} offers. Describe it before the server starts.
 *
 * <p>Only Ferrule implements this interface, and later releases may add methods to it.
 */
public interface ThingSetFunction {
  /** Adds a parameter. Clients take its type from its name: {@code iCount}, {@code fLimit_A}. */
  ThingSetFunction parameter(String name, Type type);

  /** Who sees it in listings, and who may run it. By default everyone does and may. */
  ThingSetFunction access(ThingSetLevel list, ThingSetLevel run);
}
