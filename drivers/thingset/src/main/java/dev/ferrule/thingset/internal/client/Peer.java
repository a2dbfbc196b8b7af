package dev.ferrule.thingset.internal.client;

import dev.ferrule.thingset.internal.Mode;
import dev.ferrule.thingset.internal.Version;

/** The device at the far end of one connection. */
final class Peer {
  final Version version;
  final Mode mode;

  /**
   * Whether it is a server like ThingSet++, which ends no line, has no FETCH of values, and sends
   * no reports over TCP.
   */
  boolean terse;

  /** Whether it is Ferrule's own server, going by the text of its refusals. */
  boolean reportsOnlyWhenAsked;

  /**
   * Whether a request that was built for it could not be sent on a later connection. All that was
   * learnt from it is then stale.
   */
  boolean superseded;

  Peer(Version version, Mode mode) {
    this.version = version;
    this.mode = mode;
  }
}
