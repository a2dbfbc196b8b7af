/** Java records and codecs from an MSpec model. */
@NullMarked
package dev.ferrule.codegen.mspec;

import org.jspecify.annotations.NullMarked;
