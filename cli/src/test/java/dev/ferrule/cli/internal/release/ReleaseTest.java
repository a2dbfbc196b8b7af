package dev.ferrule.cli.internal.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.cli.internal.Run;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * All that the release offered is still there. The lists were recorded from the release itself, so
 * a line that fails is a broken promise: mend the code, not the list.
 */
class ReleaseTest {
  @TempDir Path folder;

  private static void assertKept(String list, Set<String> today) throws IOException {
    List<String> released =
        Files.readAllLines(Folders.repository("cli/src/test/resources/release/" + list));
    assertThat(released)
        .isNotEmpty()
        .filteredOn(fact -> !today.contains(fact))
        .as("gone since the release")
        .isEmpty();
  }

  @Test
  void commandsAndFlags() throws IOException {
    assertKept("flags.txt", new Surface(folder).flags());
  }

  @Test
  void statusesKeysAndColumns() throws IOException {
    assertKept("outputs.txt", new Surface(folder).outputs());
  }

  @Test
  void routesAndMetrics() throws Exception {
    assertKept("routes.txt", new Surface(folder).routes());
  }

  @Interop
  @Test
  void topics() throws Exception {
    assertKept("topics.txt", new Surface(folder).topics());
  }

  /** The history is in {@code MigrationTest}, and its unsent readings in {@code MosquittoTest}. */
  @Interop
  @ParameterizedTest
  @CsvSource({
    "thingset, thingset-device.yaml, thingset-v06, &mode=binary",
    "thingset, thingset-v02-device.yaml, thingset-v02, ''",
    "msr, msr-device.yaml, msr, ''"
  })
  void deviceAndStateFiles(String scheme, String device, String state, String options)
      throws IOException {
    Path released = Folders.shared("data/released/state-v1");
    Path copy =
        Files.write(
            folder.resolve("state.json"), Files.readAllBytes(released.resolve(state + ".json")));
    String uri = scheme + "://127.0.0.1:0?device=" + released.resolve(device) + "&state=" + copy;
    try (Simulator simulator = Ferrule.simulate(uri + options)) {
      assertThat(Run.ferrule("read", simulator.uri(), "--format=json").lines())
          .map(line -> line.replaceFirst(",\"time\":\"[^\"]*\"", ""))
          .containsAll(Files.readAllLines(released.resolve(state + ".expected.jsonl")));
    }
  }
}
