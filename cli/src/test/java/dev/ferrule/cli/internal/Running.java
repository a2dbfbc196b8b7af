package dev.ferrule.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** A command that runs on in the background of this process, such as a simulator or a watch. */
public final class Running implements AutoCloseable {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final Thread thread;

  private Running(String... args) {
    thread =
        new Thread(
            () ->
                Main.run(
                    args,
                    InputStream.nullInputStream(),
                    new PrintWriter(out),
                    new PrintWriter(err)));
    thread.start();
  }

  public static Running ferrule(String... args) {
    return new Running(args);
  }

  /** Waits until the whole lines printed so far satisfy {@code condition}, and returns them. */
  public List<String> awaitLines(Predicate<List<String>> condition) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(10))
        .failFast(() -> assertThat(thread.isAlive()).as(() -> "running; it said: " + err).isTrue())
        .until(this::wholeLines, condition);
  }

  /** The URI that a simulator says it listens on. */
  public String uri() {
    return awaitLines(lines -> !lines.isEmpty()).get(0).replaceFirst("^listening on ", "");
  }

  @Override
  public void close() {
    thread.interrupt();
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(10))
        .until(() -> !thread.isAlive());
  }

  private List<String> wholeLines() {
    String printed = out.toString();
    return printed.substring(0, printed.lastIndexOf('\n') + 1).lines().toList();
  }
}
