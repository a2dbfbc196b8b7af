package dev.ferrule.cli.internal;

import static dev.ferrule.cli.internal.Run.ferrule;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands, on a history that the first release stored. */
@Interop
class HistoryCommandsTest {
  @TempDir Path folder;
  private String file;

  @BeforeEach
  void copySample() throws IOException {
    Path released = Folders.shared("data/released/history-v1");
    Files.write(
        Files.createDirectory(folder.resolve("data")).resolve("history.db"),
        Files.readAllBytes(released.resolve("data/history.db")));
    file = Files.copy(released.resolve("gateway.yaml"), folder.resolve("g.yaml")).toString();
  }

  @Test
  void exportsReadingsAndSummaries() {
    assertThat(ferrule("history", "export", file, "--format=csv").out().lines()).hasSize(1 + 256);
    assertThat(
            ferrule(
                    "history",
                    "export",
                    file,
                    "plant/*/Lev*",
                    "--every=1d",
                    "--zone=Asia/Tokyo",
                    "--format=csv")
                .out()
                .lines())
        .hasSize(2)
        .last()
        .asString()
        .startsWith("plant,tank/Level,2026-12-25T00:00:00+09:00,2026-12-26T00:00:00+09:00,");
    assertThat(ferrule("history", "export", file, "plant/tank/Levl").err())
        .contains("Did you mean 'plant/tank/Level'?");
    assertThat(ferrule("history", "export", file, "--from=2026-02-30").status()).isEqualTo(2);
  }

  @Test
  void aBackupServesAsDataAndOverwritesNothing() throws IOException {
    String copy = folder.resolve("copy").toString();
    assertThat(ferrule("history", "backup", file, copy).status()).isZero();
    assertThat(ferrule("history", "backup", file, copy).err()).contains("has a history already");
    Path other = Files.writeString(folder.resolve("other.yaml"), "version: 1\ndata: copy");
    assertThat(ferrule("history", "info", other.toString(), "--format=json").out())
        .contains("\"points\":8", "\"readings\":256");
  }
}
