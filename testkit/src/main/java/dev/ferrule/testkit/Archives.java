package dev.ferrule.testkit;

import static java.nio.file.attribute.PosixFilePermission.OWNER_EXECUTE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** Unpacks the archives that the build makes. */
public final class Archives {
  private Archives() {}

  /** A file is executable if the archive says so. */
  public static void unzip(Path archive, Path folder) {
    try (FileSystem zip =
            FileSystems.newFileSystem(archive, Map.of("enablePosixFileAttributes", true));
        Stream<Path> entries = Files.walk(zip.getPath("/"))) {
      for (Path entry : entries.filter(Files::isRegularFile).toList()) {
        Path file = folder.resolve(entry.toString().substring(1));
        Files.createDirectories(file.getParent());
        Files.copy(entry, file);
        file.toFile().setExecutable(Files.getPosixFilePermissions(entry).contains(OWNER_EXECUTE));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
