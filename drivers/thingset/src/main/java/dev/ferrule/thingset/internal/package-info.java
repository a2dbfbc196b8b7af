/** The ThingSet driver, and what its client and server share: options, names and statuses. */
@NullMarked
package dev.ferrule.thingset.internal;

import org.jspecify.annotations.NullMarked;
