/** Eclipse Milo's server over a tree of points, for the simulator and the gateway. */
@NullMarked
package dev.ferrule.opcua.internal.server;

import org.jspecify.annotations.NullMarked;
