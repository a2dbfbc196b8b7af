package dev.ferrule.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final StringWriter terminal = new StringWriter();
  private String status = Progress.bar(1, 4) + " working";
  private final Progress progress = new Progress(new PrintWriter(terminal), () -> status);

  private String shown() {
    return terminal.toString().replace("\r\033[K", "<erase>").replace(System.lineSeparator(), "\n");
  }

  @Test
  void makesWayForNotesAndLeavesNothingBehind() {
    progress.show(Duration.ofSeconds(2));
    progress.note("row 7 is skipped");
    status = "x".repeat(500);
    progress.show(Duration.ofSeconds(3));
    progress.close();
    progress.show(Duration.ofSeconds(4));
    assertThat(shown())
        .isEqualTo(
            "<erase>[#####...............] working, 2 s\r<erase>row 7 is skipped\n"
                + ("<erase>" + "x".repeat(70) + ", 3 s\r<erase>"));
  }

  @Test
  void withNothingToShowItAddsNothingToNotes() {
    status = "";
    progress.show(Duration.ofSeconds(2));
    progress.note("done");
    progress.close();
    assertThat(shown()).isEqualTo("done\n");
  }

  @Test
  void theBarKeepsItsWidthWhateverTheCounts() {
    assertThat(Progress.bar(0, 0)).isEqualTo("[" + ".".repeat(20) + "]");
    assertThat(Progress.bar(-3, 9)).isEqualTo(Progress.bar(0, 0));
    assertThat(Progress.bar(12, 9)).isEqualTo("[" + "#".repeat(20) + "]");
  }
}
