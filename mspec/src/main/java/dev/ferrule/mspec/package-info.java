/** Loads MSpec files, and decodes and encodes their messages without generating code. */
@NullMarked
package dev.ferrule.mspec;

import org.jspecify.annotations.NullMarked;
