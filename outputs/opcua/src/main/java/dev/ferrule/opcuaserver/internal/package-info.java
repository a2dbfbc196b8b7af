/** The gateway's OPC UA server: the fleet's points, their history, and writes to them. */
@NullMarked
package dev.ferrule.opcuaserver.internal;

import org.jspecify.annotations.NullMarked;
