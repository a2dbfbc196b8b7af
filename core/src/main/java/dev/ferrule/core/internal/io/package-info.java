/** Byte streams over TCP, TLS and serial ports, and the threads and clock that serve them. */
@NullMarked
package dev.ferrule.core.internal.io;

import org.jspecify.annotations.NullMarked;
