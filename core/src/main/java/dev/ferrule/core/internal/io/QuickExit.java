package dev.ferrule.core.internal.io;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;

/**
 * As it exits, Java waits 300 ms for any thread that is in a system call, which an idle loop always
 * is. That would double the time of a short command.
 */
public final class QuickExit {
  private static final Set<Executor> LOOPS = ConcurrentHashMap.newKeySet();

  private QuickExit() {}

  static void note(Executor loop) {
    LOOPS.add(loop);
  }

  /** Ends the process. The loops do no more work, so close everything first. */
  public static void exit(int status) {
    LOOPS.forEach(loop -> loop.execute(QuickExit::rest));
    System.exit(status);
  }

  /** Not for ever, in case a shutdown hook still has work for the loop. */
  private static void rest() {
    LockSupport.parkNanos(200_000_000);
  }
}
