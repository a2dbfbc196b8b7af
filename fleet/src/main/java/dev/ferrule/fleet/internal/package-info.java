/**
 * Many devices polled into one stream of readings. This is for the gateway and its like, and is no
 * stable API.
 */
@NullMarked
package dev.ferrule.fleet.internal;

import org.jspecify.annotations.NullMarked;
