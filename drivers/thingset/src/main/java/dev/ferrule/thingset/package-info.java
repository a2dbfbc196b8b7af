/** ThingSet: {@link ThingSetClient}, and {@link ThingSetServer} for a device in a Java program. */
@NullMarked
package dev.ferrule.thingset;

import org.jspecify.annotations.NullMarked;
