package dev.ferrule.cli.internal;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --for} option, mixed into commands that run until they are told to stop. */
public final class RunDuration {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(names = "--for", paramLabel = "TIME", description = "End after this long, as in 30s.")
  private @Nullable Duration limit;

  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  /** From now on Ctrl-C and SIGTERM end the command in good order. */
  public void endOnSignal() {
    if (Main.ownsProcess(command)) {
      Signals.onStop(this::end);
    }
  }

  /** From now on SIGHUP runs {@code reaction}. Returns whether this process can get that signal. */
  public boolean onHangUp(Runnable reaction) {
    return Main.ownsProcess(command) && Signals.onHangUp(reaction);
  }

  /** Starts the clock, and ends on a signal too. */
  public void start() {
    endOnSignal();
    if (limit != null) {
      ended.completeOnTimeout(true, limit.toNanos(), TimeUnit.NANOSECONDS);
    }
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
