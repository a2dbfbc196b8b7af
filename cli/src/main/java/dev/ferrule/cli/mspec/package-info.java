/** The {@code ferrule mspec} commands. */
@NullMarked
package dev.ferrule.cli.mspec;

import org.jspecify.annotations.NullMarked;
