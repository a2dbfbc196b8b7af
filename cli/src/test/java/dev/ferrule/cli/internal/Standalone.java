package dev.ferrule.cli.internal;

import dev.ferrule.testkit.Peer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a command as its own process, in the heap of 256 MB within which all limits hold. Running
 * out of it ends the process, so that no test can miss that.
 */
public final class Standalone {
  private Standalone() {}

  /** {@code temporary} gets what a process that is killed would leave behind. */
  public static Peer ferrule(Path temporary, String... args) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(List.of(args));
    return Peer.start(new ProcessBuilder(command));
  }
}
