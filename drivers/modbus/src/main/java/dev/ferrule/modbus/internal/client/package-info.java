/** The client's side: conversations on TCP and on serial lines, and points on top of them. */
@NullMarked
package dev.ferrule.modbus.internal.client;

import org.jspecify.annotations.NullMarked;
