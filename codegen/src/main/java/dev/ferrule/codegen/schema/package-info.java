/** A typed Java class from a Modbus schema. */
@NullMarked
package dev.ferrule.codegen.schema;

import org.jspecify.annotations.NullMarked;
