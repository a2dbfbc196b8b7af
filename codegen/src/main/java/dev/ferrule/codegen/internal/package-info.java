/** What the generators share. */
@NullMarked
package dev.ferrule.codegen.internal;

import org.jspecify.annotations.NullMarked;
