/** Where values live in a Modbus device: its four tables, and ranges of addresses in them. */
@NullMarked
package dev.ferrule.schema;

import org.jspecify.annotations.NullMarked;
