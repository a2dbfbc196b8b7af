package dev.ferrule.benchmarks;

import dev.ferrule.testkit.Archives;
import dev.ferrule.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The command line's archive, unpacked as a user would, with a cache of its own. */
final class Installation {
  private final Path folder;
  private final Path launcher;

  Installation(Path folder) throws IOException {
    this.folder = folder;
    try (Stream<Path> built = Files.list(Folders.repository("cli/target"))) {
      Path archive =
          built.filter(file -> file.toString().endsWith(".zip")).findFirst().orElseThrow();
      Archives.unzip(archive, folder);
      launcher = folder.resolve(archive.getFileName().toString().replace(".zip", "/bin/ferrule"));
    }
  }

  ProcessBuilder ferrule(String... arguments) {
    List<String> command = new ArrayList<>(List.of(launcher.toString()));
    command.addAll(List.of(arguments));
    ProcessBuilder process = new ProcessBuilder(command).directory(folder.toFile());
    process.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    process.environment().remove("FERRULE_JAVA_OPTS");
    return process;
  }
}
