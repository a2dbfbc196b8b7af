package dev.ferrule.s7.internal.client;

import static java.util.Objects.requireNonNull;

import dev.ferrule.s7.internal.frames.AckData;
import dev.ferrule.s7.internal.frames.Data;
import dev.ferrule.s7.internal.frames.S7Message;
import org.jspecify.annotations.Nullable;

/**
 * A CPU's answer, with the PDU size of the connection that it came over.
 *
 * @param message null if nothing was sent
 */
record Reply(@Nullable S7Message message, int pduSize) {
  /** The data of the reply to a job. */
  Data data() {
    return requireNonNull(((AckData) requireNonNull(message)).data());
  }
}
