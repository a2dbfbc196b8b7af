package dev.ferrule.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** An outside program that a test runs. Its two output streams are read as one. */
public final class Peer implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 60;

  private final Process process;
  private final BlockingQueue<Optional<String>> unread = new LinkedBlockingQueue<>();
  private final List<String> output = new CopyOnWriteArrayList<>();

  private Peer(Process process) {
    this.process = process;
  }

  public static Peer start(String... command) {
    return start(new ProcessBuilder(command));
  }

  public static Peer start(ProcessBuilder builder) {
    try {
      Peer peer = new Peer(builder.redirectErrorStream(true).start());
      Thread reader = new Thread(peer::collectOutput, "peer-output");
      reader.setDaemon(true);
      reader.start();
      return peer;
    } catch (IOException e) {
      throw new AssertionError("Cannot start " + builder.command() + "; .ci/peers installs it", e);
    }
  }

  /** Runs a program to its end, requires exit status 0, and returns what it printed. */
  public static String run(String... command) {
    try (Peer peer = start(command)) {
      return peer.awaitSuccess();
    }
  }

  /** Waits for the next line that contains {@code text}, and returns it. */
  public String awaitLine(String text) {
    while (true) {
      String line =
          nextLine()
              .orElseThrow(() -> new AssertionError("Ended before '" + text + "':\n" + output()));
      if (line.contains(text)) {
        return line;
      }
    }
  }

  /** Waits for the end, requires exit status 0, and returns all that was printed. */
  public String awaitSuccess() {
    int status = awaitExit();
    if (status != 0) {
      throw new AssertionError("Exit status " + status + ":\n" + output());
    }
    return output();
  }

  public int awaitExit() {
    while (nextLine().isPresent()) {
      // The end of the output comes just before the end of the process.
    }
    return process.onExit().orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join().exitValue();
  }

  public long pid() {
    return process.pid();
  }

  public String output() {
    return String.join("\n", output);
  }

  /** Ends it as {@code kill -9} does. */
  public void kill() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }

  public void hangUp() {
    run("sh", "-c", "kill -HUP " + process.pid());
  }

  /** Sends SIGTERM through the handle, which leaves its last output to be read. */
  public void stop() {
    process.toHandle().destroy();
    process.onExit().completeOnTimeout(process, 20, TimeUnit.SECONDS).join();
    kill();
  }

  @Override
  public void close() {
    stop();
  }

  private Optional<String> nextLine() {
    try {
      Optional<String> line = unread.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
      if (line == null) {
        throw new AssertionError("Silent for " + PATIENCE_SECONDS + " s after:\n" + output());
      }
      return line;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }

  private void collectOutput() {
    try (BufferedReader reader = process.inputReader(UTF_8)) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        output.add(line);
        unread.add(Optional.of(line));
      }
    } catch (IOException e) {
      output.add("(output broke off: " + e + ")");
    }
    unread.add(Optional.empty());
  }
}
