/** A schema file as a checked model. Nothing under {@code internal} is a stable API. */
@NullMarked
package dev.ferrule.schema.internal;

import org.jspecify.annotations.NullMarked;
