/** The commands that talk to a device, or stand in for one. */
@NullMarked
package dev.ferrule.cli.internal.device;

import org.jspecify.annotations.NullMarked;
