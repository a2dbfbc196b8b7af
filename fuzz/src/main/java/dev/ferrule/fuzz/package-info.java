/** Fuzz targets for everything that Ferrule parses. */
@NullMarked
package dev.ferrule.fuzz;

import org.jspecify.annotations.NullMarked;
