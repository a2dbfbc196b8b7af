/** Called by generated codecs and by the interpreter, so that both behave alike. Not for users. */
@NullMarked
package dev.ferrule.wire.codec;

import org.jspecify.annotations.NullMarked;
