/** ThingSet's messages, and their text and binary forms on a byte stream. */
@NullMarked
package dev.ferrule.thingset.internal.frames;

import org.jspecify.annotations.NullMarked;
