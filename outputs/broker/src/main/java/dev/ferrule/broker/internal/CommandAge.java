package dev.ferrule.broker.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.fleet.internal.WriteService;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/**
 * Tells how long ago a command may have left the broker. MQTT gives a message no time, and one may
 * lie in a buffer while this process is frozen or the network stalls. But what comes after the
 * answer to a request has left after that request was made. Thread-safe.
 */
public final class CommandAge {
  /** Said to whoever sent a command that may be older than {@link #LONGEST_SILENCE}. */
  public static final String STALE =
      "The gateway had lost touch with the broker, so the command may be old. Send it again if it is still wanted.";

  private static final Duration INTERVAL = Duration.ofSeconds(5);
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(15);

  private final Loop loop;
  private long confirmedAt;
  private long askedAt;
  private CompletableFuture<?> asking = completedFuture(true);

  /** Make one for each connection, before it subscribes. */
  public CommandAge(Loop loop) {
    this.loop = loop;
    confirmedAt = loop.nanoTime();
    askedAt = confirmedAt;
  }

  /** Checks that the broker still answers. Call it several times a second. */
  public void keepUp(BrokerConnection broker) {
    long now = loop.nanoTime();
    if (asking.isDone() && now - askedAt >= INTERVAL.toNanos()) {
      askedAt = now;
      asking = broker.roundTrip().thenRun(() -> confirm(now));
    }
  }

  /** For a command that is arriving now: the loop's time by which it must be sent, if it may be. */
  public synchronized OptionalLong deadline() {
    return loop.nanoTime() - confirmedAt > LONGEST_SILENCE.toNanos()
        ? OptionalLong.empty()
        : OptionalLong.of(confirmedAt + WriteService.LONGEST_WAIT.toNanos());
  }

  private synchronized void confirm(long time) {
    confirmedAt = time;
  }
}
