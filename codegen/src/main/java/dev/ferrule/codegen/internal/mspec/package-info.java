/** Java records and codecs from an MSpec model. */
@NullMarked
package dev.ferrule.codegen.internal.mspec;

import org.jspecify.annotations.NullMarked;
