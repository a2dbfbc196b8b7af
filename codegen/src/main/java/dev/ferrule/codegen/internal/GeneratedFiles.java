package dev.ferrule.codegen.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;

/** Java sources by their paths, such as {@code com/acme/Frame.java}. */
public record GeneratedFiles(Map<String, String> sources) {
  /** Writes the files that differ from those under {@code root}, and returns how many did. */
  public int writeTo(Path root) throws IOException {
    int written = 0;
    for (Map.Entry<String, String> source : sources.entrySet()) {
      Path file = root.resolve(source.getKey());
      byte[] bytes = source.getValue().getBytes(StandardCharsets.UTF_8);
      // An untouched file keeps its time, so that the compiler has nothing to do either.
      if (!Files.isRegularFile(file) || !Arrays.equals(Files.readAllBytes(file), bytes)) {
        Files.createDirectories(file.toAbsolutePath().getParent());
        Files.write(file, bytes);
        written++;
      }
    }
    return written;
  }
}
