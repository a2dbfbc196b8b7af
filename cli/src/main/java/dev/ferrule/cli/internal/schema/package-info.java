/** The {@code ferrule schema} commands. */
@NullMarked
package dev.ferrule.cli.internal.schema;

import org.jspecify.annotations.NullMarked;
