/** A typed Java class from a Modbus schema. */
@NullMarked
package dev.ferrule.codegen.internal.schema;

import org.jspecify.annotations.NullMarked;
