package dev.ferrule.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ferrule.core.Access;
import dev.ferrule.core.Device;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.UsageException;
import dev.ferrule.modbus.ModbusMemory;
import dev.ferrule.modbus.ModbusServer;
import dev.ferrule.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A user's test sets what a simulator measures, and gets what was written to it. */
class SimulatorValuesTest {
  private static Simulator simulate(String uri) {
    return Ferrule.simulate(uri.replace("examples/", Folders.repository("examples") + "/"));
  }

  @ParameterizedTest
  @CsvSource({
    "modbus://127.0.0.1:0?schema=builtin:meter, grid/Power, limits/Export power",
    "modbus://127.0.0.1:0?units=3&unit=3, ieee754_32(ir:4#2), int16(hr:7)/10",
    "s7://127.0.0.1:0?tags=examples/s7-tags.csv, IW64:INT, Boiler/Setpoint",
    "df1://127.0.0.1:0?tags=examples/df1-tags.csv, F8:1, tank/Temperature",
    "thingset://127.0.0.1:0?version=0.6, Bat/rVoltage_V, Load/sLimit_A",
    "msr://127.0.0.1:0, /osc/cos, /osc/amplitude"
  })
  void clientsReadWhatIsSetAndWhatTheyWriteCanBeGot(String uri, String measured, String setpoint) {
    try (Simulator simulator = simulate(uri);
        Device device = Ferrule.open(simulator.uri())) {
      simulator.set(measured, 40);
      assertThat(simulator.get(measured).asDouble()).isEqualTo(40);
      // An MSR signal shows from its next cycle on.
      await()
          .untilAsserted(() -> assertThat(device.read(measured).value().asDouble()).isEqualTo(40));

      simulator.set(setpoint, 2);
      assertThat(device.read(setpoint).value().asDouble()).isEqualTo(2);
      device.write(setpoint, 3);
      assertThat(simulator.get(setpoint).asDouble()).isEqualTo(3);

      assertThatThrownBy(() -> simulator.set(setpoint, "many")).isInstanceOf(UsageException.class);
      assertThat(simulator.get(setpoint).asDouble()).isEqualTo(3);
      assertThatThrownBy(() -> simulator.get("no such point"))
          .isInstanceOf(UsageException.class)
          .hasMessageContaining("no such point");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "modbus://127.0.0.1:0?schema=builtin:meter",
        "modbus://127.0.0.1:0?schema=builtin:eastron-sdm630",
        "s7://127.0.0.1:0?tags=examples/s7-tags.csv",
        "df1://127.0.0.1:0?tags=examples/df1-tags.csv",
        "thingset://127.0.0.1:0",
        "thingset://127.0.0.1:0?version=0.6"
      })
  void everyPointIsGotAsAClientReadsIt(String uri) {
    try (Simulator simulator = simulate(uri);
        Device device = Ferrule.open(simulator.uri())) {
      assertThat(
              device.read(
                  device.points().stream()
                      .filter(point -> point.access() != Access.WRITE)
                      .toList()))
          .filteredOn(Reading::isGood)
          .isNotEmpty()
          .allSatisfy(
              reading -> {
                Point point = reading.point();
                assertThat(simulator.get(point.name()))
                    .as(point.name())
                    .hasToString(reading.value().toString());
              });
    }
  }

  @Test
  void aValueMayBeOneThatNoClientTrusts(@TempDir Path folder) throws IOException {
    Path schema =
        Files.writeString(
            folder.resolve("tank.yaml"),
            """
            description: A tank
            schemaFeatureLevel: 2
            blocks:
              - id: tank
                fields:
                  - { id: Level, expression: "int16(ir:0)/10", validMax: 100 }
                  - { id: Sum, expression: "int16(ir:0) + int16(ir:1)" }
            """);
    try (Simulator simulator = simulate("modbus://127.0.0.1:0?schema=" + schema);
        Device device = Ferrule.open(simulator.uri())) {
      simulator.set("tank/Level", 250);
      assertThat(device.read("int16(ir:0)").value().asLong()).isEqualTo(2500);
      assertThat(device.read("tank/Level").quality()).isEqualTo(Quality.INVALID);
      assertThatThrownBy(() -> simulator.get("tank/Level")).isInstanceOf(DeviceException.class);
      assertThatThrownBy(() -> simulator.set("tank/Sum", 1)).hasMessageContaining("Set those");
    }
  }

  @Test
  void aServerWithTheUsersOwnHandlersSaysWhereItsValuesAre() {
    try (Simulator server =
        ModbusServer.builder().unit(1, new ModbusMemory()).start("modbus://127.0.0.1:0")) {
      assertThatThrownBy(() -> server.get("hr:0"))
          .hasMessageContaining("Use what you built it from");
    }
  }
}
