/** The Modbus driver, and what its client and server share. */
@NullMarked
package dev.ferrule.modbus.internal;

import org.jspecify.annotations.NullMarked;
