/** Internal: resolves names, checks types and turns syntax into the model. */
@NullMarked
package dev.ferrule.mspec.internal.check;

import org.jspecify.annotations.NullMarked;
