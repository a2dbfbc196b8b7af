/** Modbus below the level of named points: a client for every function, and a server to embed. */
@NullMarked
package dev.ferrule.modbus;

import org.jspecify.annotations.NullMarked;
