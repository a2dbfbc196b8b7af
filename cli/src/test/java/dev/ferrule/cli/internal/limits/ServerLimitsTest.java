package dev.ferrule.cli.internal.limits;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ferrule.cli.internal.Run;
import dev.ferrule.cli.internal.Standalone;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServerLimitsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "modbus,   1024, hr:0,           00010000000601030000007d",
    "s7,       256,  MW0:INT,        0300001611e00000000100c0010ac1020100c2020101",
    "df1,      256,  N7:0,           1005",
    "thingset, 256,  output/Bat_V,   216f75747075740a",
    "msr,      64,   /osc/amplitude, 3c72702f3e"
  })
  void aClientPastTheLimitIsTurnedAwayUntilOthersLeave(
      String scheme, int limit, String point, String hex) throws IOException {
    String request = new String(HexFormat.of().parseHex(hex), ISO_8859_1);
    try (Peer simulator = Standalone.ferrule(folder, "simulate", scheme + "://127.0.0.1:0");
        Crowd crowd = new Crowd(simulator)) {
      for (int i = 0; i < limit; i++) {
        assertThat(crowd.join(request).getInputStream().read()).as("an answer").isNotNegative();
      }
      assertThat(crowd.join("").getInputStream().read()).as("the end").isNegative();
      assertThat(simulator.awaitLine("its limit")).contains(limit + " clients");

      crowd.leave();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> Run.ferrule("read", crowd.server.toString(), point).status() == 0);
    }
  }

  @Test
  void theLargestMsrListingReachesOneClientWhileAllOthersStall() throws IOException {
    // Some 24 MB, which is more than a connection may have unsent.
    String parameters =
        IntStream.range(0, 30_000)
            .mapToObj(
                i ->
                    "  - { name: /p%s, value: 1, description: %s }\n".formatted(i, "x".repeat(330)))
            .collect(joining());
    Path device = Files.writeString(folder.resolve("large.yaml"), "parameters:\n" + parameters);
    try (Peer simulator =
            Standalone.ferrule(folder, "simulate", "msr://127.0.0.1:0?device=" + device);
        Crowd crowd = new Crowd(simulator)) {
      for (int i = 0; i < 63; i++) {
        Socket stalled = crowd.join("<rp/>".repeat(100));
        assertThat(stalled.getInputStream().readNBytes(1000)).asString().contains("<parameters>");
      }
      try (Peer client =
          Standalone.ferrule(folder, "read", crowd.server + "?timeout=30s", "/p29999")) {
        assertThat(client.awaitSuccess()).containsPattern("/p29999 +1.0 +good");
      }
    }
  }
}
