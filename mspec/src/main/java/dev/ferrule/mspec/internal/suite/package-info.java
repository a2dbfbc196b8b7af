/** Internal: reads and runs test suites in PLC4X's ParserSerializer format. */
@NullMarked
package dev.ferrule.mspec.internal.suite;

import org.jspecify.annotations.NullMarked;
