package dev.ferrule.core.internal.virtual;

import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;

/** A loop on the calling thread. Its time moves only when told, or while a future is awaited. */
public final class VirtualLoop implements Loop {
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
  private static final Duration LONGEST_WAIT = Duration.ofHours(1);

  private record Task(long due, long order, Runnable action) {}

  private final Queue<Task> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Task::due).thenComparingLong(Task::order));
  private long time;
  private long tasksMade;
  private boolean running;

  /** Moves time on, running all that falls due. */
  public void advance(Duration duration) {
    long until = time + duration.toNanos();
    while (runNext(until)) {
      // Each task may schedule more.
    }
    time = until;
  }

  public Duration elapsed() {
    return Duration.ofNanos(time);
  }

  /** How many tasks and timers are waiting; a count that grows is a leak. */
  public int pendingTasks() {
    return tasks.size();
  }

  @Override
  public long nanoTime() {
    return time;
  }

  @Override
  public Instant now() {
    return START.plusNanos(time).truncatedTo(ChronoUnit.MILLIS);
  }

  @Override
  public void execute(Runnable task) {
    schedule(0, task);
  }

  @Override
  public Timer schedule(long delayNanos, Runnable action) {
    Task task = new Task(time + Math.max(0, delayNanos), tasksMade++, action);
    tasks.add(task);
    return () -> tasks.remove(task);
  }

  @Override
  public void offload(Runnable task) {
    execute(task);
  }

  @Override
  public <T> T await(CompletableFuture<T> future) {
    long until = time + LONGEST_WAIT.toNanos();
    while (!future.isDone()) {
      if (!runNext(until)) {
        throw new IllegalStateException("The call would never end");
      }
    }
    return Futures.join(future);
  }

  @Override
  public boolean mayBlock() {
    return !running;
  }

  private boolean runNext(long until) {
    Task next = tasks.peek();
    if (next == null || next.due > until) {
      return false;
    }
    tasks.remove();
    time = next.due;
    running = true;
    try {
      next.action.run();
    } finally {
      running = false;
    }
    return true;
  }
}
