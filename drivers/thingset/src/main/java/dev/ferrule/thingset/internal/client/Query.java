package dev.ferrule.thingset.internal.client;

import dev.ferrule.thingset.internal.Mode;
import dev.ferrule.thingset.internal.frames.Message;
import dev.ferrule.thingset.internal.frames.Message.EarlyRequest;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Request;

/** What the link carries for a session. */
sealed interface Query {
  /** Asks who is there. It sends nothing but the probe, and that only if need be. */
  enum Hello implements Query {
    HELLO
  }

  /**
   * A request that was made for {@code peer}.
   *
   * @param isForNode whether the session's device is a node behind it, and so is gone if that is
   */
  record Ask(Request request, Peer peer, boolean isForNode) implements Query {
    /** Another version would take it for something else, and other firmware has other ids. */
    boolean holdsFor(Peer present, Mode mode) {
      boolean usesIds =
          mode == Mode.BINARY && request instanceof EarlyRequest early && !early.isListing();
      return peer == present || (peer.version == present.version && !usesIds);
    }
  }

  /** What comes back, asked for or not. */
  sealed interface Reply {}

  /** The answer to {@link Hello}. */
  record Greeting(Peer peer) implements Reply {}

  /** A response or a report. */
  record Heard(Message message) implements Reply {}

  /** A report, and the length of its frame. */
  record Reported(Report report, int bytes) implements Reply {}
}
