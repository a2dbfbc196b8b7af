/** Turns a vendor's register table into a schema, and says what it decided and what it left out. */
@NullMarked
package dev.ferrule.schema.internal.importer;

import org.jspecify.annotations.NullMarked;
