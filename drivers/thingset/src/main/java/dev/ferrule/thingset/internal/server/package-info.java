/** The ThingSet device: its objects, its answers in each version, and its connections. */
@NullMarked
package dev.ferrule.thingset.internal.server;

import org.jspecify.annotations.NullMarked;
