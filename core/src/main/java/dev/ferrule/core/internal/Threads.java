package dev.ferrule.core.internal;

import java.time.Duration;

/** Makes Ferrule's threads, none of which keeps a program alive. */
public final class Threads {
  private Threads() {}

  public static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  /** Waits for a thread to end, but no longer than {@code limit}. */
  public static void awaitEnd(Thread thread, Duration limit) {
    try {
      thread.join(limit.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
