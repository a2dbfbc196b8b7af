package dev.ferrule.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ferrule.testkit.Peer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A shell in one folder, in which {@code ferrule} is the code under test. */
final class Terminal implements AutoCloseable {
  private static final String INSTALLED_JARS = "'/opt/ferrule/lib/*'";

  /** These only look, at what may take a moment to appear. All else is run once. */
  private static final Pattern LOOKS =
      Pattern.compile("(mosquitto_sub|ferrule history export|curl (?!.*(--json|POST|CREATE))).*");

  private final Path folder;
  private final List<Peer> background = new ArrayList<>();

  Terminal(Path folder) throws IOException {
    this.folder = folder;
    Path launcher = Files.createDirectory(folder.resolve("bin")).resolve("ferrule");
    Files.writeString(
        launcher,
        "#!/bin/sh\nexec java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -cp \"$JARS\" %s \"$@\"\n"
            .formatted(Main.class.getName()));
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
  }

  /** The expected lines must be printed in this order. In them, "…" stands for any text. */
  void type(String command, List<String> expected) {
    Pattern output =
        Pattern.compile(
            expected.stream().map(Terminal::patternOf).collect(Collectors.joining("(?s:.*)")),
            Pattern.MULTILINE);
    if (command.endsWith("&")) {
      // Through env, so that stopping the shell stops the program.
      Peer job = start("exec env " + command.substring(0, command.length() - 1));
      background.add(job);
      soon(() -> assertThat(job.output()).as(command).containsPattern(output));
    } else if (LOOKS.matcher(command).matches()) {
      soon(() -> run(command, output));
    } else {
      run(command, output);
    }
  }

  @Override
  public void close() {
    background.forEach(Peer::close);
  }

  private static void soon(Runnable check) {
    await().pollInSameThread().atMost(Duration.ofMinutes(1)).untilAsserted(check::run);
  }

  private void run(String command, Pattern output) {
    try (Peer program = start(command)) {
      assertThat(program.awaitSuccess()).as(command).containsPattern(output);
    }
  }

  private Peer start(String command) {
    ProcessBuilder shell =
        new ProcessBuilder(
            "bash", "-o", "pipefail", "-c", command.replace(INSTALLED_JARS, "\"$JARS\""));
    String java = Path.of(System.getProperty("java.home"), "bin").toString();
    shell
        .environment()
        .put(
            "PATH",
            String.join(
                File.pathSeparator, folder.resolve("bin").toString(), java, System.getenv("PATH")));
    shell.environment().put("JARS", System.getProperty("java.class.path"));
    shell.environment().put("LC_ALL", "C.UTF-8");
    return Peer.start(shell.directory(folder.toFile()));
  }

  private static String patternOf(String line) {
    return Stream.of(line.split("…", -1))
        .map(Pattern::quote)
        .collect(Collectors.joining(".*", "^", "$"));
  }
}
