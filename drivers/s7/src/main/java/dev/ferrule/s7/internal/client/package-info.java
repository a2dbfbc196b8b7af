/** The client's side: the handshake, jobs, and reads and writes cut to the granted PDU size. */
@NullMarked
package dev.ferrule.s7.internal.client;

import org.jspecify.annotations.NullMarked;
