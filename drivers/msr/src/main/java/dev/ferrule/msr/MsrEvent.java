package dev.ferrule.msr;

import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A process's event being set or cleared.
 *
 * @param index the element of a vector of events, or -1 for a single one
 * @param priority absent where the server does not repeat it on clearing
 * @param sequence counts up to 2^32 - 1 and starts again; absent with older servers
 * @param text empty if there is none
 */
public record MsrEvent(
    String name,
    int index,
    boolean active,
    Optional<Priority> priority,
    OptionalLong sequence,
    Instant time,
    String text) {

  /** How serious an event is, as in syslog. */
  public enum Priority {
    EMERGENCY,
    ALERT,
    CRITICAL,
    ERROR,
    WARNING,
    NOTICE,
    INFO,
    DEBUG;

    /** The name in lower case. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
