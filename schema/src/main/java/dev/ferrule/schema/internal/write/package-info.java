/** Runs expressions backwards, from a value to the registers or coils that give it. */
@NullMarked
package dev.ferrule.schema.internal.write;

import org.jspecify.annotations.NullMarked;
