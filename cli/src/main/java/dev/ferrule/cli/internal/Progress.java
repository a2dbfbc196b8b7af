package dev.ferrule.cli.internal;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One line on a terminal that shows how far a long task is. It is erased when the task ends. */
public final class Progress implements AutoCloseable {
  /** Work that is done sooner shows nothing. */
  private static final Duration QUIET = Duration.ofSeconds(1);

  private static final Duration EVERY = Duration.ofMillis(250);
  private static final int BAR_WIDTH = 20;

  /** What still fits a terminal of 80 columns. A line that wrapped could not be erased. */
  private static final int MAX_WIDTH = 70;

  private static final String ERASE = "\r\033[K";

  private final PrintWriter terminal;
  private final Supplier<String> status;
  private @Nullable ScheduledExecutorService ticker;
  private boolean shown;
  private boolean closed;

  Progress(PrintWriter terminal, Supplier<String> status) {
    this.terminal = terminal;
    this.status = status;
  }

  /** {@code status} is asked on another thread, and gives empty text while there is no work. */
  static Progress start(PrintWriter terminal, Supplier<String> status) {
    Progress progress = new Progress(terminal, status);
    long start = System.nanoTime();
    progress.ticker =
        Executors.newSingleThreadScheduledExecutor(
            task -> {
              Thread thread = new Thread(task, "ferrule-progress");
              thread.setDaemon(true);
              return thread;
            });
    progress.ticker.scheduleWithFixedDelay(
        () -> progress.show(Duration.ofNanos(System.nanoTime() - start)),
        QUIET.toMillis(),
        EVERY.toMillis(),
        TimeUnit.MILLISECONDS);
    return progress;
  }

  /** As in {@code [#####...............]}. */
  public static String bar(long done, long total) {
    int filled = (int) Math.max(0, Math.min(BAR_WIDTH, done * BAR_WIDTH / Math.max(1, total)));
    return "[" + "#".repeat(filled) + ".".repeat(BAR_WIDTH - filled) + "]";
  }

  synchronized void show(Duration elapsed) {
    String text = closed ? "" : status.get();
    if (text.isEmpty()) {
      erase();
    } else {
      // The cursor goes back, so that a log's line replaces this one.
      String fitting = text.substring(0, Math.min(text.length(), MAX_WIDTH));
      terminal.print(ERASE + fitting + ", " + elapsed.toSeconds() + " s\r");
      terminal.flush();
      shown = true;
    }
  }

  /** Prints a line that stays. */
  public synchronized void note(String line) {
    erase();
    terminal.println(line);
    terminal.flush();
  }

  @Override
  public synchronized void close() {
    closed = true;
    erase();
    if (ticker != null) {
      ticker.shutdown();
    }
  }

  private void erase() {
    if (shown) {
      terminal.print(ERASE);
      terminal.flush();
      shown = false;
    }
  }
}
