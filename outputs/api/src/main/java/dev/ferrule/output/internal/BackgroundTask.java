package dev.ferrule.output.internal;

import dev.ferrule.core.internal.io.Loop;
import org.jspecify.annotations.Nullable;

/** Runs a task that may block, away from the loop and never twice at once, whenever it is woken. */
final class BackgroundTask {
  private final Loop loop;
  private final Runnable task;
  private boolean scheduled;
  private boolean woken;
  private @Nullable Thread thread;

  BackgroundTask(Loop loop, Runnable task) {
    this.loop = loop;
    this.task = task;
  }

  /** The task runs at least once more. Any thread may call this. */
  synchronized void wake() {
    woken = true;
    if (!scheduled) {
      scheduled = true;
      loop.offload(this::runWhileWoken);
    }
  }

  /** Interrupts the task if it is running on another thread. */
  synchronized void interrupt() {
    if (thread != null && !thread.equals(Thread.currentThread())) {
      thread.interrupt();
    }
  }

  private void runWhileWoken() {
    try {
      while (takeWakeUp()) {
        task.run();
      }
    } catch (RuntimeException | Error e) {
      crashed();
      throw e;
    }
  }

  /** The next wake-up starts afresh. */
  private synchronized void crashed() {
    scheduled = false;
    thread = null;
  }

  private synchronized boolean takeWakeUp() {
    scheduled = woken;
    woken = false;
    thread = scheduled ? Thread.currentThread() : null;
    return scheduled;
  }
}
