/** What both ends of an S7 connection share: addresses, data types and framing. */
@NullMarked
package dev.ferrule.s7.internal;

import org.jspecify.annotations.NullMarked;
