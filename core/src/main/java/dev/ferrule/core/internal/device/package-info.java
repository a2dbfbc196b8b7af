/** The protocol-neutral half of a device: names, writes, polling and listeners. */
@NullMarked
package dev.ferrule.core.internal.device;

import org.jspecify.annotations.NullMarked;
