/** The server's side: connections, carrying out requests, and the simulated device. */
@NullMarked
package dev.ferrule.modbus.internal.server;

import org.jspecify.annotations.NullMarked;
