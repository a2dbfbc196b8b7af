/** Values to and from text, JSON and plain Java objects. */
@NullMarked
package dev.ferrule.core.internal.value;

import org.jspecify.annotations.NullMarked;
