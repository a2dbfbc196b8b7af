/** Text that people write: reading it in any usual encoding, and pointing at its mistakes. */
@NullMarked
package dev.ferrule.text;

import org.jspecify.annotations.NullMarked;
