package dev.ferrule.s7.internal.server;

import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.s7.internal.Pdus;

/**
 * A simulated CPU.
 *
 * @param pduSize the most that it grants, like {@code jobs}
 * @param putGet whether it lets clients read and write
 */
public record Cpu(Memory memory, Identity identity, int pduSize, int jobs, boolean putGet) {
  public static Cpu builtIn() {
    return new Cpu(Memory.builtIn(), Identity.DEFAULT, Pdus.MAX_SIZE, Pdus.MAX_JOBS, true);
  }

  /** With the limits that the URI gives in place of its own. */
  Cpu limitedBy(DeviceUri uri) {
    return new Cpu(
        memory,
        identity,
        uri.integer("pdu", Pdus.MIN_SIZE, Pdus.MAX_SIZE).orElse(pduSize),
        uri.integer("jobs", 1, Pdus.MAX_JOBS).orElse(jobs),
        putGet);
  }
}
