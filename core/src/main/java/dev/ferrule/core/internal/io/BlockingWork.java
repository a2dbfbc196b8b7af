package dev.ferrule.core.internal.io;

import dev.ferrule.core.internal.Threads;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs listeners and name look-ups. Two threads do for any number of quick tasks; each task that
 * turns out slow gets a thread added in its place, so that it holds up no other.
 */
final class BlockingWork implements Executor {
  private static final int BASE_THREADS = 2;
  private static final int MAX_THREADS = 512;
  private static final long SLOW_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private final ScheduledExecutorService clock;
  private final Duration shrinkEvery;
  private final Map<Thread, Long> runningSince = new ConcurrentHashMap<>();
  private final AtomicBoolean watching = new AtomicBoolean();

  // The queue holds at most one task for each subscription and each connecting link.
  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          BASE_THREADS,
          BASE_THREADS,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          task -> Threads.daemon("ferrule-listener", task));

  BlockingWork(ScheduledExecutorService clock, Duration shrinkEvery) {
    this.clock = clock;
    this.shrinkEvery = shrinkEvery;
  }

  @Override
  public void execute(Runnable task) {
    pool.execute(
        () -> {
          runningSince.put(Thread.currentThread(), System.nanoTime());
          try {
            task.run();
          } finally {
            runningSince.remove(Thread.currentThread());
          }
        });
    watchQueue();
  }

  private void watchQueue() {
    if (!pool.getQueue().isEmpty() && watching.compareAndSet(false, true)) {
      clock.schedule(this::replaceSlowThreads, SLOW_NANOS, TimeUnit.NANOSECONDS);
    }
  }

  private synchronized void replaceSlowThreads() {
    int size = pool.getCorePoolSize();
    int needed = threadsNeeded();
    if (needed > size) {
      pool.setMaximumPoolSize(needed);
      pool.setCorePoolSize(needed);
      pool.prestartAllCoreThreads();
      if (size == BASE_THREADS) {
        shrinkLater();
      }
    }
    watching.set(false);
    watchQueue();
  }

  /** An idle timeout would not do: spare threads take quick tasks in turn, and none stays idle. */
  private void shrinkLater() {
    clock.schedule(this::shrink, shrinkEvery.toNanos(), TimeUnit.NANOSECONDS);
  }

  private synchronized void shrink() {
    int size = Math.min(pool.getCorePoolSize(), threadsNeeded());
    pool.setCorePoolSize(size);
    pool.setMaximumPoolSize(size);
    if (size > BASE_THREADS) {
      shrinkLater();
    }
  }

  private int threadsNeeded() {
    long now = System.nanoTime();
    long slow = runningSince.values().stream().filter(since -> now - since >= SLOW_NANOS).count();
    return (int) Math.min(MAX_THREADS, BASE_THREADS + slow);
  }
}
