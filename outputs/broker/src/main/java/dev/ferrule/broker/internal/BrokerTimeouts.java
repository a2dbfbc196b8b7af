package dev.ferrule.broker.internal;

import dev.ferrule.core.internal.io.Failures;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** How long a broker is waited for. */
public final class BrokerTimeouts {
  static final int KEEP_ALIVE_SECONDS = 15;
  private static final int PATIENCE_SECONDS = 30;

  private BrokerTimeouts() {}

  /** What the future failed with becomes the cause. */
  public static <T> T await(CompletableFuture<T> future) throws IOException, InterruptedException {
    try {
      return future.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new IOException(Failures.rootMessage(e), e.getCause());
    } catch (TimeoutException e) {
      throw new IOException("no answer within " + PATIENCE_SECONDS + " s", e);
    }
  }

  /**
   * A short wait, for the last messages before a disconnect. A failure is ignored, since the
   * connection may be lost already.
   */
  static void briefly(CompletableFuture<?> future) {
    future
        .handle((result, alreadyGone) -> true)
        .completeOnTimeout(false, 1, TimeUnit.SECONDS)
        .join();
  }
}
