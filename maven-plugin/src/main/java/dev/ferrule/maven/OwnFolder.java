package dev.ferrule.maven;

import dev.ferrule.codegen.internal.GeneratedFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A folder under {@code target} to which only this plugin writes. */
final class OwnFolder {
  private OwnFolder() {}

  /** Leaves exactly these files there, and returns how many changed. */
  static int mirror(GeneratedFiles files, Path folder) throws IOException {
    Files.createDirectories(folder);
    Set<Path> wanted =
        files.sources().keySet().stream().map(folder::resolve).collect(Collectors.toSet());
    try (Stream<Path> present = Files.walk(folder)) {
      for (Path file : present.filter(Files::isRegularFile).toList()) {
        if (!wanted.contains(file)) {
          Files.delete(file);
        }
      }
    }
    return files.writeTo(folder);
  }
}
