/** A network and a clock in memory, in which tests play hours of faults in milliseconds. */
@NullMarked
package dev.ferrule.core.internal.virtual;

import org.jspecify.annotations.NullMarked;
