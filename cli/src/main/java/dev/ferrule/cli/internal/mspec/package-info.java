/** The {@code ferrule mspec} commands. */
@NullMarked
package dev.ferrule.cli.internal.mspec;

import org.jspecify.annotations.NullMarked;
