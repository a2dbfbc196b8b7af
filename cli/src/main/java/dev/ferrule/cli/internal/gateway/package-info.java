/** The commands that run a gateway. */
@NullMarked
package dev.ferrule.cli.internal.gateway;

import org.jspecify.annotations.NullMarked;
