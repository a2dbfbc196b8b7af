package dev.ferrule.thingset.internal.client;

import dev.ferrule.thingset.internal.Version;

/** The device at the far end of one connection. */
final class Peer {
  final Version version;

  /** Whether the next response is known to answer the next request. */
  boolean inStep;

  /** Whether a request that was made for it has been held back from a later connection. */
  boolean superseded;

  Peer(Version version, boolean inStep) {
    this.version = version;
    this.inStep = inStep;
  }
}
