package dev.ferrule.core.internal.io;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.Futures;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.EventExecutor;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/** A loop that is one of Netty's. */
record NettyLoop(EventLoop events, Executor blockingWork) implements Loop {
  private static final long START = System.nanoTime();
  private static final long LINGER_NANOS = 100_000;

  @Override
  public long nanoTime() {
    return System.nanoTime() - START;
  }

  @Override
  public Instant now() {
    return Instant.ofEpochMilli(System.currentTimeMillis());
  }

  @Override
  public void execute(Runnable task) {
    events.execute(task);
  }

  @Override
  public Timer schedule(long delayNanos, Runnable task) {
    Future<?> scheduled =
        events.schedule(
            () -> {
              try {
                task.run();
              } catch (RuntimeException e) {
                LoggerFactory.getLogger(Loop.class).error("A timer failed", e);
              }
            },
            delayNanos,
            TimeUnit.NANOSECONDS);
    return () -> scheduled.cancel(false);
  }

  @Override
  public void offload(Runnable task) {
    blockingWork.execute(task);
  }

  @Override
  public <T> T await(CompletableFuture<T> future) {
    if (future instanceof Interruptible call) {
      try {
        linger(future);
        future.get();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw call.abandon(
            new DeviceException(Quality.UNREACHABLE, "The wait was interrupted.", e));
      } catch (ExecutionException e) {
        throw e.getCause() instanceof RuntimeException unchecked
            ? unchecked
            : new CompletionException(e.getCause());
      }
    }
    return Futures.join(future);
  }

  /** Waking a thread takes as long as a near device's answer, so for those it stays awake. */
  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on it.
  private static void linger(CompletableFuture<?> future) {
    long until = System.nanoTime() + LINGER_NANOS;
    while (!future.isDone() && System.nanoTime() - until < 0) {
      Thread.yield();
    }
  }

  @Override
  public void requireInside() {
    if (!events.inEventLoop()) {
      throw new IllegalStateException(
          "This call belongs on its link's loop, and was made on "
              + Thread.currentThread().getName()
              + ".");
    }
  }

  @Override
  public boolean mayBlock() {
    for (EventExecutor sibling : events.parent()) {
      if (sibling.inEventLoop()) {
        return false;
      }
    }
    return true;
  }
}
