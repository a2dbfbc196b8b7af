package dev.ferrule.msr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.Reading;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulatorTest {
  private final VirtualNetwork network = new VirtualNetwork();

  private Device simulate(String options) {
    Drivers.simulate(Setup.of("msr://plant" + options, network));
    return Drivers.open(Setup.of("msr://plant", network));
  }

  @Test
  void theOscillatorFollowsItsParameters() {
    Device device = simulate("");
    device.write("/osc/amplitude", 4);
    network.loop().advance(Duration.ofMillis(1251));

    assertThat(device.read("/osc/counter").value().asLong()).isEqualTo(1250);
    assertThat(device.read("/osc/sin").value().asDouble()).isBetween(3.999, 4.0);
    assertThat(device.read(device.points())).allMatch(Reading::isGood);
  }

  @Test
  void aWatchGetsEveryCycleOfTenSeconds() {
    Device device = simulate("");
    List<Long> counts = new ArrayList<>();
    device.watch(
        device.select("/osc/counter"),
        Duration.ofMillis(1),
        update -> counts.add(update.get(0).value().asLong()));
    network.loop().advance(Duration.ofMillis(10_010));

    assertThat(counts).isEqualTo(LongStream.rangeClosed(1, 10_000).boxed().toList());
  }

  @Test
  void servesTheExample() {
    Device device = simulate("?device=" + Folders.repository("examples/msr-press.yaml"));

    assertThat(device.read("/press/pid").value())
        .hasToString("{\"kp\":2.5,\"limits\":[-1.0,1.0],\"mode\":3}");
    assertThatThrownBy(() -> device.write("/press/force", 401)).isInstanceOf(WriteException.class);
  }

  @Test
  void reportsAllMistakesOfAFileByLine(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("bad.yaml"),
            """
            version: 2
            parameters:
              - { name: /a, type: uint8, value: 300 }
              - { name: b, type: double }
            tasks:
              - rate: 0
                signals:
                  - { name: /s, amplitude: /aa }
            """);

    assertThatThrownBy(() -> simulate("?device=" + file))
        .hasMessageContainingAll(
            ":1:10: ", ":3:37: ", ":4:13: ", ":4:22: ", ":6:11: ", "Did you mean '/a'?");
  }

  @Test
  void refusesAFileWhoseVariablesAreTooLargeTogether(@TempDir Path folder) throws IOException {
    String text =
        """
        parameters: [{ name: /a, type: "float64[200000]" }]
        tasks:
          - { rate: 1, signals: [{ name: /b, type: "float64[200000]" }] }
        """;
    Path file = Files.writeString(folder.resolve("large.yaml"), text);

    assertThatThrownBy(() -> simulate("?device=" + file))
        .hasMessageContainingAll(":3:26: ", "2 MiB in all");
  }

  @Test
  void countsAtomizedElementsAsVariables(@TempDir Path folder) throws IOException {
    String text = "atomized: true\nparameters: [{ name: /a, type: 'uint8[30000]' }]";
    Path file = Files.writeString(folder.resolve("many.yaml"), text);

    assertThatThrownBy(() -> simulate("?device=" + file)).hasMessageContaining("30000 parameters");
  }
}
