/** Generates Java source. */
@NullMarked
package dev.ferrule.codegen;

import org.jspecify.annotations.NullMarked;
