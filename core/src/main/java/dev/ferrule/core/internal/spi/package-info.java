/** What a protocol's driver implements. This is for Ferrule's own drivers, and is no stable API. */
@NullMarked
package dev.ferrule.core.internal.spi;

import org.jspecify.annotations.NullMarked;
