package dev.ferrule.mqtt.internal;

import dev.ferrule.output.internal.OutputHost;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * Something besides readings, such as subscribing, that a broker may punish by hanging up. If it
 * does so each time, that is left off for a while, and readings go on. Thread-safe.
 */
final class OptionalStep {
  private static final int TRIES = 3;
  private static final Duration REST = Duration.ofMinutes(10);

  private final OutputHost host;
  private final String what;
  private int connection;
  private int unanswered;
  private int hangUps;
  private long restsUntil;

  OptionalStep(OutputHost host, String what) {
    this.host = host;
    this.what = what;
  }

  synchronized boolean isAllowed() {
    return host.loop().nanoTime() >= restsUntil;
  }

  synchronized int unanswered() {
    return unanswered;
  }

  /** Notes a request, and gives it back. */
  synchronized <T> CompletableFuture<T> watch(CompletableFuture<T> request) {
    int current = connection;
    unanswered++;
    request.thenRun(() -> answered(current));
    return request;
  }

  synchronized void connectionEnded() {
    hangUps = unanswered > 0 ? hangUps + 1 : 0;
    unanswered = 0;
    connection++;
    if (hangUps == TRIES) {
      hangUps = 0;
      restsUntil = host.loop().nanoTime() + REST.toNanos();
      host.log()
          .warn(
              "the broker hangs up on {}, which are left off for ten minutes. Check its access rules.",
              what);
    }
  }

  private synchronized void answered(int on) {
    if (on == connection) {
      unanswered--;
    }
  }
}
