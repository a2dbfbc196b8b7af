package dev.ferrule.cli.internal.schema;

import static dev.ferrule.cli.internal.Run.ferrule;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.cli.internal.Run;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaCommandTest {
  private static final String METER =
      """
      description: A meter
      schemaFeatureLevel: 2
      blocks:
      - id: grid
        fields:
        - {id: Voltage, expression: uint16(30011)*10^Scale}
        - {id: Scale, expression: int16(ir:12), system: true}
        - {id: Padding, expression: int16(ir:99), system: true}
        - {id: Reset, expression: boolean(c:0), access: w}
      tests:
      - id: noon
        input: [{firstAddress: ir:10, rawValues: 0900 ---- FFFF}]
        blocks: [{id: grid, expected: {Voltage: [230.400], Scale: [-1]}}]
      """;

  @TempDir private Path folder;

  @Test
  void importPrintsOnlyYamlAndGivesItsReasonsApart() throws IOException {
    String table = Folders.repository("examples/chiller-registers.csv").toString();
    Run run = ferrule("schema", "import", table);
    assertThat(run.err()).contains("Word order: low-first, because line 2 says", ":8:1: skipped:");
    Path schema = Files.writeString(folder.resolve("chiller.yaml"), run.out());
    assertThat(ferrule("schema", "check", schema.toString(), "--format=json").out())
        .contains("\"fields\":5,\"writable\":2");
    assertThat(ferrule("schema", "import", table, "--addresses=from-one").status()).isEqualTo(2);
  }

  @Test
  void checkCountsWhatIsThere() throws IOException {
    Run run = ferrule("schema", "check", write(METER), "--format", "json");

    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("\"blocks\":1,\"fields\":4,\"writable\":1,\"tests\":1");
  }

  @Test
  void aMistakeStartsWithItsPlace() throws IOException {
    String file = write(METER.replace("10^Scale", "10^Scael"));
    Run run = ferrule("schema", "check", file);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith(file + ":6:48: ").contains("Did you mean 'Scale'?");
  }

  @Test
  void aWrongExpectationFailsOnlyTheTest() throws IOException {
    String file = write(METER.replace("230.400", "230.4"));
    Run run = ferrule("schema", "test", file);

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("grid/Voltage", "[\"230.4\"]", "[\"230.400\"]");
    assertThat(run.lines()).last().isEqualTo("1 passed, 1 failed");
    assertThat(ferrule("schema", "check", file).status()).isZero();
  }

  @Test
  void planShowsWireAddressesAndFunctions() throws IOException {
    String file = write(METER);

    assertThat(ferrule("schema", "plan", file, "--format", "json").lines())
        .containsExactly("{\"address\":\"ir:10\",\"count\":3}");
    assertThat(ferrule("schema", "plan", file).lines())
        .containsExactly(
            "ADDRESS  COUNT  FUNCTION  READS        POINT",
            "ir:10    3      4",
            "                          ir:10 ir:12  grid/Voltage");
  }

  @Test
  void theManualsExamplePasses() throws IOException {
    String manual = Files.readString(Folders.repository("docs/reference/schemas.md"));
    int start = manual.indexOf("```yaml") + "```yaml".length();
    String example = manual.substring(start, manual.indexOf("```", start));

    assertThat(ferrule("schema", "test", write(example)).lines())
        .containsExactly("3 passed, 0 failed");
  }

  @Test
  @Interop
  void passesEveryPublishedValue() throws IOException {
    try (Stream<Path> files = Files.list(Folders.shared("data/modbus-schema"))) {
      List<String> results =
          files
              .map(Path::toString)
              .filter(file -> file.endsWith(".yaml"))
              .map(file -> ferrule("schema", "test", file).out().strip())
              .toList();

      assertThat(results).allMatch(result -> result.matches("\\d+ passed, 0 failed"));
      assertThat(results.stream().mapToInt(r -> Integer.parseInt(r.split(" ", -1)[0])).sum())
          .isEqualTo(977);
    }
  }

  @ParameterizedTest
  @Interop
  @CsvSource({"SDM630, 4, 224", "ThermiaGenesis13, 7, 604", "SunSpec2025, 7, 869"})
  void plansPublishedSchemasAtTheMinimum(String name, int requests, long addresses) {
    String file = Folders.shared("data/modbus-schema/" + name + ".yaml").toString();
    List<String> lines = ferrule("schema", "plan", file, "--format", "json").lines();

    assertThat(lines).hasSize(requests);
    assertThat(lines.stream().mapToLong(l -> Json.parse(l).asStruct().get("count").asLong()).sum())
        .isEqualTo(addresses);
  }

  private String write(String yaml) throws IOException {
    return Files.writeString(folder.resolve("meter.yaml"), yaml).toString();
  }
}
