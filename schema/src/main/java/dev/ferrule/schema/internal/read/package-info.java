/** Polls fields through a port, and learns what the device behind it refuses. */
@NullMarked
package dev.ferrule.schema.internal.read;

import org.jspecify.annotations.NullMarked;
