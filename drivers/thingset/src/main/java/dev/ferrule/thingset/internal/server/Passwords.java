package dev.ferrule.thingset.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.UsageException;
import dev.ferrule.thingset.ThingSetLevel;
import java.security.MessageDigest;
import java.util.EnumMap;
import java.util.Map;

/** The password of each level. */
final class Passwords {
  private final Map<ThingSetLevel, byte[]> byLevel = new EnumMap<>(ThingSetLevel.class);

  void set(ThingSetLevel level, String password) {
    if (level != ThingSetLevel.USER && level != ThingSetLevel.MAKER) {
      throw new UsageException("Only the user and the maker have passwords.");
    } else if (password.isEmpty()) {
      throw new UsageException("An empty password logs out. Give a longer one.");
    }
    byLevel.put(level, password.getBytes(UTF_8));
  }

  boolean isEmpty() {
    return byLevel.isEmpty();
  }

  /** Gives the client the password's level, or else none, and returns whether it was right. */
  boolean logIn(Client client, String password) {
    byte[] offered = password.getBytes(UTF_8);
    client.level = ThingSetLevel.EVERYONE;
    // Every level is tried, each in a time that depends only on the length of what was offered.
    byLevel.forEach(
        (level, known) ->
            client.level = MessageDigest.isEqual(offered, known) ? level : client.level);
    return client.level != ThingSetLevel.EVERYONE;
  }
}
