package dev.ferrule.schema.internal.expr;

import dev.ferrule.schema.internal.AddressRange;

/**
 * Addresses that must come from one reply.
 *
 * @param immutable whether they are read only once per connection
 * @param fetchGroup the group of the field that names them; empty if it has none
 */
public record Input(AddressRange range, boolean immutable, String fetchGroup) {}
