package dev.ferrule.sparkplug.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;

/** Whether the primary host is online, by its STATE messages on one connection. Thread-safe. */
final class PrimaryHost {
  private boolean online;
  private boolean hasLeft;
  private long latest = Long.MIN_VALUE;

  /** Returns whether it is a STATE message. */
  synchronized boolean heard(String json) {
    try {
      if (!(Json.parse(json) instanceof Value.Struct state
          && state.members().get("online") instanceof Value.Bool isOnline
          && state.members().get("timestamp") instanceof Value.Int timestamp
          && !timestamp.unsigned())) {
        return false;
      }
      boolean now = isOnline.value();
      long time = timestamp.bits();
      // Older states are ignored: the last will of the host's earlier connection may arrive after
      // it is back.
      if (time >= latest) {
        hasLeft |= online && (!now || time > latest);
        online = now;
        latest = now ? time : latest;
      }
      return true;
    } catch (UsageException e) {
      return false;
    }
  }

  synchronized boolean isOnline() {
    return online;
  }

  /** Whether it has gone offline or connected anew, and so has forgotten all births. */
  synchronized boolean hasLeft() {
    return hasLeft;
  }
}
