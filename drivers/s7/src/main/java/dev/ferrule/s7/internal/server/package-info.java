/** The server's side: a CPU's memory, and its answers and refusals. */
@NullMarked
package dev.ferrule.s7.internal.server;

import org.jspecify.annotations.NullMarked;
