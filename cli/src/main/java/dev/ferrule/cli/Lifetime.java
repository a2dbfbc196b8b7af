package dev.ferrule.cli;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --for} option, mixed into commands that run until they are told to stop. */
public final class Lifetime {
  @Option(names = "--for", paramLabel = "TIME", description = "End after this long, as in 30s.")
  private @Nullable Duration limit;

  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  /** Starts the clock. */
  public void start() {
    if (limit != null) {
      ended.completeOnTimeout(true, limit.toNanos(), TimeUnit.NANOSECONDS);
    }
  }

  public boolean isLimited() {
    return limit != null;
  }

  public void end() {
    ended.complete(true);
  }

  public boolean hasEnded() {
    return ended.isDone();
  }

  /** Waits for the end, but no longer than {@code time}; returns whether it came. */
  public boolean endsWithin(Duration time) {
    return await(ended.copy().completeOnTimeout(false, time.toNanos(), TimeUnit.NANOSECONDS));
  }

  public void awaitEnd() {
    await(ended);
  }

  private boolean await(CompletableFuture<Boolean> future) {
    try {
      return future.get();
    } catch (InterruptedException | ExecutionException e) {
      end();
      return true;
    }
  }
}
