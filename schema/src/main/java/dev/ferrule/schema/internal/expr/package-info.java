/** The expression language: text is parsed once into a typed tree that evaluates itself. */
@NullMarked
package dev.ferrule.schema.internal.expr;

import org.jspecify.annotations.NullMarked;
