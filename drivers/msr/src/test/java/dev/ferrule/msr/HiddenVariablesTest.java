package dev.ferrule.msr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.text.SourceFile;
import java.util.List;
import org.junit.jupiter.api.Test;

/** pdserv leaves some variables out of its listings, and reads them by name all the same. */
class HiddenVariablesTest {
  private final ScriptedServer server = new ScriptedServer();
  private final Device device = server.open("");

  @Test
  @Interop
  void aNameThatIsNotListedIsAskedFor() {
    String recorded =
        SourceFile.read(Folders.shared("data/peers/msr-hidden-by-name.jsonl"))
            .text()
            .lines()
            .toList()
            .get(2);
    String parameter = Json.parse(recorded).asStruct().get("data").asText().split("\r\n", -1)[0];
    server.script =
        command ->
            command.attributes().containsKey("hex")
                ? parameter.replace(
                    "value=\"1,2,3,4\" id=\"1\"",
                    "hexvalue=\"01000000020000000300000004000000\" ID")
                : parameter.replace("id=\"1\"", "ID");

    assertThat(device.read("/path/to/param").value()).hasToString("[1,2,3,4]");
    assertThat(server.commands("rp"))
        .anyMatch(rp -> "/path/to/param".equals(rp.attributes().get("name")));
  }

  @Test
  void elementsOfAHiddenParameterCanBeWritten() {
    server.script =
        command -> {
          String second = server.commands("wp").isEmpty() ? "02" : "09";
          return command.name().equals("rp")
              ? """
            <parameter index="26" name="/v" datasize="1" typ="TUCHAR_LIST" anz="2" hexvalue="01%s" ID/>"""
                  .formatted(second)
              : "";
        };

    openClient().writeElements("/v", 1, List.of(9));

    assertThat(server.commands("wp"))
        .map(wp -> wp.get("startindex") + ":" + wp.get("hexvalue"))
        .containsExactly("1:09");
  }

  @Test
  void aHiddenSignalCanBeStreamed() {
    server.script =
        command ->
            command.name().equals("rk")
                ? """
          <channel index="27" name="/h" datasize="8" typ="TDBL" task="0" HZ="100" ID/>"""
                : "";

    openClient().stream(List.of("/h"), 1, block -> {});

    assertThat(server.commands("xsad")).map(xsad -> xsad.get("channels")).containsExactly("27");
  }

  private MsrClient openClient() {
    return MsrClient.open(Setup.of("msr://plant", server.network));
  }

  @Test
  void aNameThatTheServerDoesNotKnowIsStillAnError() {
    assertThatThrownBy(() -> device.point("/nothing"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("/nothing");
  }
}
