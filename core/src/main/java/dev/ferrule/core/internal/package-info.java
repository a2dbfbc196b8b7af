/** Machinery that drivers share. Nothing under {@code internal} is a stable API. */
@NullMarked
package dev.ferrule.core.internal;

import org.jspecify.annotations.NullMarked;
