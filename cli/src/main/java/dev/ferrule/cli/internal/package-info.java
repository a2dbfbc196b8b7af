/** The {@code ferrule} command: its entry point and what all commands share. */
@NullMarked
package dev.ferrule.cli.internal;

import org.jspecify.annotations.NullMarked;
