/**
 * Internal: a checked spec, with every name resolved and every conversion explicit. Only the
 * checker changes it; the interpreter and the generator read it.
 */
@NullMarked
package dev.ferrule.mspec.internal.model;

import org.jspecify.annotations.NullMarked;
