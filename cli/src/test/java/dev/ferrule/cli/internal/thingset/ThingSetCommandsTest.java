package dev.ferrule.cli.internal.thingset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.cli.internal.Run;
import dev.ferrule.cli.internal.Running;
import dev.ferrule.testkit.Folders;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands against {@code ferrule simulate}. */
class ThingSetCommandsTest {
  private static final String LOCAL = "thingset://127.0.0.1:0?timeout=30s";

  @Test
  void theSimulatorServesTheEarlyObjectsWhenNoOptionIsGiven() {
    try (Running simulator = Running.ferrule("simulate", LOCAL)) {
      assertThat(json("read", simulator.uri(), "output/Bat_V"))
          .startsWith(
              "{\"point\":\"output/Bat_V\",\"value\":14.2,\"unit\":\"V\",\"quality\":\"good\"");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0.2, text, output/Bat_V, conf/Quota_Ws, conf/Offset_Ws, ResetCounters, rec/ErrorCount, 0",
    "0.2, binary, output/Bat_V, conf/Quota_Ws, conf/Offset_Ws, exec/ResetCounters, rec/ErrorCount, 0",
    "0.6, text, Bat/rVoltage_V, Load/sQuota_Ws, Bat/sOffset_Ws, Load/xLimit 7.5, Load/sLimit_A, 7.5",
    "0.6, binary, Bat/rVoltage_V, Load/sQuota_Ws, Bat/sOffset_Ws, Load/xLimit 7.5, Load/sLimit_A, 7.5"
  })
  void browsesReadsWritesWatchesAndCalls(
      String version,
      String mode,
      String volts,
      String unsigned,
      String signed,
      String call,
      String changed,
      String effect) {
    try (Running simulator = Running.ferrule("simulate", LOCAL + "&version=" + version)) {
      String uri = simulator.uri().replace("version=" + version, "password=mypass&mode=" + mode);

      assertThat(json("browse", uri))
          .containsPattern(
              "\"" + volts + "\",\"type\":\"float..\",\"unit\":\"V\",\"access\":\"r\"");
      assertThat(json("read", uri).lines())
          .hasSizeGreaterThan(10)
          .allMatch(line -> line.contains("\"good\""));
      json(
          "write",
          uri,
          unsigned + "=18446744073709551615",
          signed + "=-9223372036854775807",
          "--verify");
      assertThat(json("read", uri, unsigned, signed))
          .contains(":18446744073709551615,", ":-9223372036854775807,");
      assertThat(json("watch", uri, volts, "--every", "10ms", "--count", "3")).hasLineCount(3);
      assertThat(json(("call " + uri + " " + call).split(" "))).startsWith("{\"result\":");
      assertThat(json("read", uri, changed)).contains("\"value\":" + effect + ",");
    }
  }

  @Test
  void theExampleDeviceReportsAndExplainsWhatGoesWrong() {
    String device = "&device=" + Folders.repository("examples/thingset-pump.yaml");
    try (Running simulator = Running.ferrule("simulate", LOCAL + device)) {
      String uri = simulator.uri();

      // The second update can only be a report.
      assertThat(json("watch", uri, "Pump/rFlow_m3_h", "--every", "1h", "--count", "2").lines())
          .hasSize(2)
          .allMatch(line -> line.contains("\"value\":4.2,\"unit\":\"m3/h\""));
      fails(1, "Authentication needed", "write", uri, "Pump/pDryRun_s=5");
      fails(1, "does not take that value", "write", uri, "Pump/sPressure_bar=9");
      fails(1, "password is wrong", "browse", uri + "&password=guess");
      fails(2, "out of range for uint16", "write", uri, "Pump/pDryRun_s=70000");
      fails(2, "read-only", "write", uri, "Pump/rStarts=0");
      fails(2, "Did you mean 'Pump/wEnable'?", "read", uri, "Pump/wEnabel");
      fails(2, "takes lOn", "call", uri, "Pump/xSwitch");
      fails(2, "The device has: ", "call", uri, "xSwitch");
      fails(2, "auto, 0.2, 0.5, 0.6", "read", uri + "&version=0.7");
    }
  }

  private static String json(String... args) {
    Run run =
        Run.ferrule(
            Stream.concat(Stream.of(args), Stream.of("--format", "json")).toArray(String[]::new));
    assertThat(run.status()).as(run.err() + run.out()).isZero();
    return run.out();
  }

  private static void fails(int status, String message, String... args) {
    Run run = Run.ferrule(args);
    assertThat(run.err()).contains(message);
    assertThat(run.status()).as(message).isEqualTo(status);
  }
}
