/** Siemens S7 below the level of named points: a client for raw memory, and a server to embed. */
@NullMarked
package dev.ferrule.s7;

import org.jspecify.annotations.NullMarked;
