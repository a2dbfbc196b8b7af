package dev.ferrule.df1;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.text.SourceFile;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The simulator, given what DF1Comm and pydf1 sent in recorded runs. */
class OtherClientsTest {
  private final Wire wire = new Wire();

  /** Replays the frames that match, and gives the status of each reply. */
  private List<String> replay(String recording, String pattern) {
    Wire.Tap tap = wire.tapServer("");
    return SourceFile.read(Folders.shared("data/peers/" + recording + ".jsonl"))
        .text()
        .lines()
        .map(line -> Json.parse(line).asStruct())
        .filter(line -> line.get("from").asText().equals("client"))
        .map(line -> line.get("hex").asText())
        .filter(hex -> hex.matches("(1006)?100201000F00.{4}" + pattern + ".*"))
        .map(hex -> tap.send(hex).substring("10 06 10 02 00 01 4F ".length()).substring(0, 2))
        .toList();
  }

  @Test
  @Interop
  void plainReadsOfDf1CommAreServed() {
    assertThat(replay("df1comm-client", "A1..(0789(00|FF2C01)|088A|0385|0486|0284|018C|008B)"))
        .hasSizeGreaterThan(30)
        .containsOnly("00");
  }

  @Test
  @Interop
  void aTransferGoesOnWhereItsSubElementPoints() {
    assertThat(replay("df1comm-long-transfers", "")).hasSize(14).containsOnly("00");

    assertThat(wire.open("").read("N7:20[150]").value().asList())
        .map(Value::asLong)
        .containsExactlyElementsOf(LongStream.rangeClosed(1, 150).boxed().toList());
  }

  @Test
  void commandsWithoutASubElementStartAtTheElement() {
    Wire.Tap tap = wire.tapServer("");
    tap.send(Wire.frame("01 00 0F 00 01 00 A9 04 07 89 05 DF 02 07 00"));

    assertThat(tap.send("10 06" + Wire.frame("01 00 0F 00 02 00 A1 02 07 89 06")))
        .isEqualTo(("10 06" + Wire.frame("00 01 4F 00 02 00 07 00")).strip());
  }

  @Test
  void theManualsMisprintForNakIsTakenAsOne() {
    Wire.Tap tap = wire.tapServer("");
    String reply = tap.send(Wire.frame("01 00 0F 00 54 56 A2 02 07 89 00 00"));

    assertThat(tap.after(Duration.ofMillis(1100))).isEqualTo("10 05");
    assertThat("10 06 " + tap.send("10 0F")).isEqualTo(reply);
  }
}
