/** The {@code ferrule} command: its entry point and what all commands share. */
@NullMarked
package dev.ferrule.cli;

import org.jspecify.annotations.NullMarked;
