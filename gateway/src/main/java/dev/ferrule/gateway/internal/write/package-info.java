/** Writes that come from outside, by HTTP or MQTT. */
@NullMarked
package dev.ferrule.gateway.internal.write;

import org.jspecify.annotations.NullMarked;
