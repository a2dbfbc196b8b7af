/** What the other modules share for reading text and wording errors. */
@NullMarked
package dev.ferrule.text.internal;

import org.jspecify.annotations.NullMarked;
