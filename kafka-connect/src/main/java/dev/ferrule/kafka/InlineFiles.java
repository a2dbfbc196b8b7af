package dev.ferrule.kafka;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.connect.errors.ConnectException;

/** Inline files, in a private folder for as long as it takes the drivers to load them. */
record InlineFiles(Path folder) implements AutoCloseable {
  static InlineFiles write(Map<String, String> files) {
    try {
      InlineFiles written = new InlineFiles(Files.createTempDirectory("ferrule-connect"));
      try {
        for (Map.Entry<String, String> file : files.entrySet()) {
          Files.write(
              written.folder.resolve(file.getKey()),
              file.getValue().getBytes(StandardCharsets.UTF_8));
        }
      } catch (IOException e) {
        written.close();
        throw e;
      }
      return written;
    } catch (IOException e) {
      throw new ConnectException(
          "Cannot write inline files. Check the worker's java.io.tmpdir.", e);
    }
  }

  @Override
  public void close() {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
      Files.delete(folder);
    } catch (IOException e) {
      throw new ConnectException("Cannot delete " + folder + ". Delete it by hand.", e);
    }
  }
}
