/** Schemas that a program makes, and the one writer that turns them into YAML. */
@NullMarked
package dev.ferrule.schema.internal.draft;

import org.jspecify.annotations.NullMarked;
