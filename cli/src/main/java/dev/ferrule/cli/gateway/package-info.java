/** The commands that run a gateway. */
@NullMarked
package dev.ferrule.cli.gateway;

import org.jspecify.annotations.NullMarked;
