/** Bit reader and writer, checksums and errors: what users of a generated codec meet. */
@NullMarked
package dev.ferrule.wire;

import org.jspecify.annotations.NullMarked;
