package dev.ferrule.core.internal.link;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One caller's permission to write to a device. It ends at a deadline or when the caller withdraws
 * it, and a write that has not been sent by then never is. Any thread may withdraw it.
 *
 * <p>A write takes the permit that is {@linkplain #during in force} on the thread when it is
 * queued, and passes it on to writes that are queued from its completion. Code that waits for
 * anything else first must save {@link #current}, and put it in force again.
 */
public final class Permit {
  private static final long NEVER = Long.MAX_VALUE;
  private static final ThreadLocal<@Nullable Permit> IN_FORCE = new ThreadLocal<>();

  final long deadline;
  private boolean withdrawn;
  private boolean used;

  /**
   * Whether part of a value has been sent. The rest then follows even past the deadline, since half
   * a value is worse than a late one.
   */
  private boolean withinValue;

  /** The deadline is a time of the link's loop. */
  public Permit(long deadline) {
    this.deadline = deadline;
  }

  public static Permit unlimited() {
    return new Permit(NEVER);
  }

  public static Permit current() {
    Permit permit = IN_FORCE.get();
    return permit == null ? unlimited() : permit;
  }

  /** Starts the sending of one value under this permit. */
  public <T> T during(Supplier<T> send) {
    synchronized (this) {
      withinValue = false;
    }
    return inForce(this, send);
  }

  static <T> T inForce(@Nullable Permit permit, Supplier<T> action) {
    Permit outer = IN_FORCE.get();
    IN_FORCE.set(permit);
    try {
      return action.get();
    } finally {
      IN_FORCE.set(outer);
    }
  }

  /** Takes it back unless a write has left under it, and returns whether it did. */
  public synchronized boolean withdrawIfUnused() {
    withdrawn |= !used;
    return !used;
  }

  /** Stops all further values, and returns whether a write has already left. */
  public synchronized boolean withdraw() {
    withdrawn = true;
    return used;
  }

  boolean expires() {
    return deadline != NEVER;
  }

  /** Why a request may not leave now, or null if it may. A {@code write} is then taken as sent. */
  synchronized @Nullable DeviceException objection(long now, boolean write) {
    if (!withinValue && withdrawn) {
      return new DeviceException(Quality.UNREACHABLE, "It was cancelled before it could be sent.");
    } else if (!withinValue && now >= deadline) {
      return new DeviceException(
          Quality.UNREACHABLE,
          "It could not be sent before its deadline, since the link was busy or down. Send it again if it is still wanted.");
    }
    used |= write;
    withinValue |= write;
    return null;
  }
}
