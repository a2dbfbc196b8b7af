/** MSR's tags, read and written by hand, since real peers send what no XML parser takes. */
@NullMarked
package dev.ferrule.msr.internal.frames;

import org.jspecify.annotations.NullMarked;
