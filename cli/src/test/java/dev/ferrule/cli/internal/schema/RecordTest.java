package dev.ferrule.cli.internal.schema;

import static dev.ferrule.cli.internal.Run.ferrule;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.cli.internal.Run;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordTest {
  private static final String PUMP =
      """
      # Kept as it is
      description: ''
      schemaFeatureLevel: 2
      pauseAfterConnect: 1ms
      blocks:
      - id: 'yes'
        fields:
        - {id: Speed, expression: uint16(hr:0)*10^Scale, unit: 1/min, max: 3e3, access: }
        - {id: Scale, expression: int16(hr:2), system: true}
        - {id: Label, expression: utf8(hr:10#8)}
        - {id: Missing, expression: uint16(hr:20)}
        - {id: Password, expression: uint16(hr:30), access: w}
        - {id: Running, expression: boolean(c:9)}
      tests:
      - id: old
        input:
        - {firstAddress: hr:0, rawValues: 0001 BEEF FFFF}
        - {firstAddress: hr:20, rawValues: xxxx}
        - {firstAddress: hr:30, rawValues: CAFE}
        blocks: []
      """;

  @TempDir Path folder;

  @Test
  void recordsLiveValuesAndRefusalsButNothingThatNoFieldReads() throws IOException {
    Path schema = Files.writeString(folder.resolve("pump.yaml"), PUMP);
    try (Simulator pump = simulate(schema)) {
      assertThat(
              ferrule(
                      "write",
                      pump.uri(),
                      "yes/Speed=145.5",
                      "yes/Label=a: [\"b'\n#, ü",
                      "yes/Running=true")
                  .status())
          .isZero();
      Run recorded = assertRoundTrip(pump.uri(), 5);
      assertThat(recorded.out())
          .startsWith("# Kept as it is\n")
          .contains("Speed: ['145.500']", "xxxx")
          .doesNotContain("BEEF", "CAFE");
      assertThat(recorded.err()).contains("yes/Missing is rejected", "replaces");
    }
  }

  @Test
  void printsNothingForADeviceThatIsAwayOrHasNoSchema() {
    String uri = "modbus://127.0.0.1:" + Ports.free();
    Run away = ferrule("schema", "record", uri + "?schema=builtin:meter");
    assertThat(away.status()).isEqualTo(3);
    assertThat(away.out()).isEmpty();
    assertThat(ferrule("schema", "record", uri).status()).isEqualTo(2);
  }

  @Interop
  @ParameterizedTest
  @CsvSource({"SDM630, 85", "ThermiaGenesis13, 266", "SunSpec2025, 602"})
  void recordsPublishedSchemas(String name, int fields) throws IOException {
    try (Simulator device = simulate(Folders.shared("data/modbus-schema/" + name + ".yaml"))) {
      assertRoundTrip(device.uri(), fields);
    }
  }

  private Run assertRoundTrip(String uri, int fields) throws IOException {
    Run recorded = ferrule("schema", "record", uri);
    Path copy = Files.writeString(folder.resolve("recorded.yaml"), recorded.out());
    assertThat(ferrule("schema", "test", copy.toString()).lines())
        .containsExactly(fields + " passed, 0 failed");
    try (Simulator replay = simulate(copy)) {
      assertThat(readings(replay.uri())).isNotEmpty().isEqualTo(readings(uri));
      assertThat(ferrule("browse", replay.uri()).out()).isEqualTo(ferrule("browse", uri).out());
    }
    return recorded;
  }

  private static Simulator simulate(Path schema) {
    return Ferrule.simulate("modbus://127.0.0.1:0?timeout=30s&schema=" + schema);
  }

  private static List<String> readings(String uri) {
    return ferrule("read", uri, "--format=json").lines().stream()
        .map(line -> line.replaceFirst(",\"time\":.*", ""))
        .toList();
  }
}
