/**
 * Internal: runs a model. Each type is turned, on first use, into a tree of small functions whose
 * variables are array slots. It makes the same calls on {@code wire} as generated code does.
 */
@NullMarked
package dev.ferrule.mspec.internal.interpret;

import org.jspecify.annotations.NullMarked;
