/** Internal: MSpec text, in any of its dialects, to a tree that knows nothing but its places. */
@NullMarked
package dev.ferrule.mspec.internal.syntax;

import org.jspecify.annotations.NullMarked;
