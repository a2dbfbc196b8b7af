package dev.ferrule.schema.internal.read;

import dev.ferrule.schema.internal.AddressRange;
import java.util.HashMap;
import java.util.Map;

/** The replies that immutable fields were read from on the present connection. */
final class Immutables {
  private Map<AddressRange, Reply> replies = Map.of();
  private long connection;
  private long generation;

  /** What is known, by input. The map never changes, so a poll can keep to one view. */
  Map<AddressRange, Reply> on(long currentConnection) {
    if (currentConnection != connection) {
      connection = currentConnection;
      replies = Map.of();
    }
    return replies;
  }

  /** Changes when all that was read so far falls into doubt, replies under way included. */
  long generation() {
    return generation;
  }

  void keep(Map<AddressRange, Reply> fresh, long currentConnection) {
    Map<AddressRange, Reply> all = new HashMap<>(on(currentConnection));
    all.putAll(fresh);
    replies = all;
  }

  void forget() {
    replies = Map.of();
    generation++;
  }
}
