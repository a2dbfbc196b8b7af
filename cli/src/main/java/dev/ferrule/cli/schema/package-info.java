/** The {@code ferrule schema} commands. */
@NullMarked
package dev.ferrule.cli.schema;

import org.jspecify.annotations.NullMarked;
