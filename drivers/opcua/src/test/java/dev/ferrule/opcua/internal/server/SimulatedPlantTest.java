package dev.ferrule.opcua.internal.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Simulator;
import org.junit.jupiter.api.Test;

class SimulatedPlantTest {
  @Test
  void keepsItsPathAndSharesItsValuesWithClientsAndWithTheProgram() {
    try (Simulator plant = Ferrule.simulate("opc.tcp://127.0.0.1:0/ua/plant?timeout=60s");
        Device device = Ferrule.open(plant.uri())) {
      assertThat(plant.uri()).matches("opc.tcp://127.0.0.1:\\d+/ua/plant\\?timeout=60s");
      assertThat(device.read("Boiler/FlueTemperature").quality()).isEqualTo(Quality.INVALID);
      plant.set("Boiler/FlueTemperature", 180.5);
      assertThat(device.read("Boiler/FlueTemperature").value()).hasToString("180.5");

      plant.set("Line/Count", 1_000_000);
      assertThat(device.call("Line/StartBatch", "B-7").orElseThrow().asLong())
          .isGreaterThanOrEqualTo(1_000_000);
      assertThat(plant.get("Line/Batch")).hasToString("B-7");
      assertThatThrownBy(() -> plant.get("Line"))
          .hasMessageContaining("The plant has: Boiler/Temperature");
    }
  }
}
