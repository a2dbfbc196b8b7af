package dev.ferrule.opcuaserver.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** node-opcua's client against a gateway. */
@Interop
class NodeOpcUaClientTest {
  @TempDir Path folder;

  private Peer client(Site site, String access, String... steps) {
    List<String> command =
        new ArrayList<>(
            List.of(
                "node", Folders.repository("drivers/opcua/src/test/peers/client.js").toString()));
    Collections.addAll(command, site.url(), folder.resolve("node").toString(), access);
    Collections.addAll(command, steps);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(Map.of("HOME", folder.toString(), "LC_ALL", "C.UTF-8"));
    return Peer.start(builder);
  }

  private String refusal(Site site, String access) {
    try (Peer peer = client(site, access)) {
      return peer.awaitLine("> failed");
    }
  }

  @Test
  void withoutSecurity() {
    try (Site site = new Site(folder, "")) {
      useAndRestart(site, "None");
    }
  }

  @Test
  void withEncryptionOnlyATrustedClientWithTheRightPasswordGetsIn() throws IOException {
    try (Site site =
        new Site(folder, "security: encrypt, users: [{ name: scada, password: secret }]")) {
      assertThat(refusal(site, "SignAndEncrypt:scada:secret"))
          .containsAnyOf("BadSecurityChecksFailed", "rejected by server");
      Matcher move =
          Pattern.compile("move (\\S+) into (\\S+)\\.")
              .matcher(String.join("\n", site.log.lines()));
      assertThat(move.find()).isTrue();
      Files.move(Path.of(move.group(1)), Path.of(move.group(2), "node.der"));

      assertThat(refusal(site, "SignAndEncrypt:scada:wrong"))
          .containsAnyOf("BadUserAccessDenied", "BadIdentityTokenInvalid");
      try (Device plain =
          Ferrule.open(site.url() + "?security=none&user=scada&password=secret&timeout=60s")) {
        assertThat(plain.read(Site.EXPORT).reason()).contains("It offers: encrypt.");
      }
      useAndRestart(site, "SignAndEncrypt:scada:secret");
    }
  }

  private void useAndRestart(Site site, String access) {
    String export = "|" + Site.EXPORT;
    try (Device meter = site.direct();
        Peer peer =
            client(
                site,
                access,
                "browse",
                "describe" + export,
                "write" + export + "|Double|2.5",
                "write" + export + "|Int32|3",
                "write" + export + "|Double|1e9",
                "write|meter/grid/Frequency|Double|1",
                "until" + export + "|2.5",
                "read|nothing/here",
                "history" + export + "|2.5",
                "watch" + export)) {
      peer.awaitLine("> changed Good Double 2.5");
      assertThat(peer.output())
          .contains(
              "> meter/limits ns=2;s=meter/limits\n> meter/limits/Export power ns=2;s=meter/limits/Export power\n",
              "> alarms/High ns=2;s=alarms/High\n",
              "> meter/limits/Export power Double access=7 kW 4937556 0 ",
              """
              > write meter/limits/Export power Good
              > write meter/limits/Export power BadTypeMismatch
              > write meter/limits/Export power BadOutOfRange
              > write meter/grid/Frequency BadNotWritable
              """,
              "> nothing/here BadNodeIdUnknown")
          .containsPattern("> meter/limits/Export power Good Double 2.5 20\\d\\d-")
          .containsPattern("> history Good Good Double [\\d.]+, Good Double 2.5\n");
      meter.write("limits/Export power", 3.5);
      peer.awaitLine("> changed Good Double 3.5");

      site.gateway.close();
      meter.write("limits/Export power", 4.5);
      site.start();
      peer.awaitLine("> changed Good Double 4.5");
    }
  }
}
