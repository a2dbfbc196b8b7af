package dev.ferrule.fleet.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Tells whether the files that a URI names have changed. Each is read once, however many name it.
 */
final class FileDigests {
  private final Map<Path, String> byPath = new HashMap<>();

  /** Every option that names an existing file counts, so that no driver has to list its own. */
  String of(DeviceUri uri) {
    return uri.possibleFiles().stream()
        .map(path -> byPath.computeIfAbsent(path, FileDigests::digest))
        .collect(joining());
  }

  private static String digest(Path path) {
    if (!Files.isDirectory(path)) {
      return digestOfFile(path);
    }
    // A folder of SunSpec models.
    try (Stream<Path> files = Files.list(path)) {
      String all =
          files
              .filter(file -> file.toString().endsWith(".json"))
              .sorted()
              .map(FileDigests::digestOfFile)
              .collect(joining());
      return UUID.nameUUIDFromBytes(all.getBytes(UTF_8)).toString();
    } catch (IOException | UncheckedIOException e) {
      return "unreadable";
    }
  }

  private static String digestOfFile(Path path) {
    try {
      return Files.isRegularFile(path)
          ? UUID.nameUUIDFromBytes(SourceFile.readBytes(path)).toString()
          : "";
    } catch (InvalidFileException e) {
      // No error here: if the driver needs this file, it reports the fault itself.
      return "unreadable";
    }
  }
}
