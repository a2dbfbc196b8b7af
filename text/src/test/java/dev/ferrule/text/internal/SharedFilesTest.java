package dev.ferrule.text.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedFilesTest {
  private final SharedFiles<StringBuilder> files = new SharedFiles<>();

  @Test
  void sharesAFileUntilItIsEdited(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("schema"), "one");
    StringBuilder first = load(file);
    assertThat(load(file)).isSameAs(first);

    FileTime modified = Files.getLastModifiedTime(file);
    Files.setLastModifiedTime(Files.writeString(file, "two"), modified);
    assertThat(load(file)).hasToString("two");
  }

  private StringBuilder load(Path file) {
    return files.load(file, () -> new StringBuilder(SourceFile.read(file).text()));
  }
}
