package dev.ferrule.core.internal.io;

import dev.ferrule.core.internal.Threads;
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
  private final Map<Thread, Long> runningSince = new ConcurrentHashMap<>();
  private final AtomicBoolean watching = new AtomicBoolean();

  // The queue holds at most one task for each subscription and each connecting link.
  @SuppressWarnings("ErroneousThreadPoolConstructorChecker") // It grows through its core size.
  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          BASE_THREADS,
          MAX_THREADS,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          task -> Threads.daemon("ferrule-listener", task));

  BlockingWork(ScheduledExecutorService clock) {
    this.clock = clock;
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

  private void replaceSlowThreads() {
    long now = System.nanoTime();
    long slow = runningSince.values().stream().filter(since -> now - since >= SLOW_NANOS).count();
    pool.setCorePoolSize((int) Math.min(MAX_THREADS, BASE_THREADS + slow));
    watching.set(false);
    watchQueue();
  }
}
