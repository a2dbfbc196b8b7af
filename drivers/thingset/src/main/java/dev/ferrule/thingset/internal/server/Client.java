package dev.ferrule.thingset.internal.server;

import dev.ferrule.thingset.ThingSetLevel;
import dev.ferrule.thingset.internal.Mode;
import dev.ferrule.thingset.internal.frames.Framing;

/** What a device remembers of one connection. */
final class Client {
  ThingSetLevel level = ThingSetLevel.EVERYONE;

  /** Whether it has asked for reports, or is on a line that always has them. */
  boolean wantsReports;

  /** The framing of its last request, which is also used for its reports. */
  Framing framing;

  Client(Framing framing) {
    this.framing = framing;
  }

  boolean has(ThingSetLevel needed) {
    return level.compareTo(needed) >= 0;
  }

  boolean isBinary() {
    return framing.mode() == Mode.BINARY;
  }
}
