package dev.ferrule.sparkplug.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import java.util.Map;

/** Whether the primary host is online, by its STATE messages on one connection. Thread-safe. */
final class PrimaryHost {
  private boolean online;
  private boolean hasLeft;
  private long latest = Long.MIN_VALUE;

  /** Returns whether it is a STATE message. */
  synchronized boolean heard(String json) {
    try {
      Map<String, Value> state = Json.parse(json).asStruct();
      boolean now = state.getOrDefault("online", Value.of("")).asBoolean();
      long time = state.getOrDefault("timestamp", Value.of("")).asLong();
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
