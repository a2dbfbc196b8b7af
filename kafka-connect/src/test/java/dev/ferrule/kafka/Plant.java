package dev.ferrule.kafka;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Simulated devices of several protocols, each with one number that the test sets. */
final class Plant implements AutoCloseable {
  static final String PASSWORD = "s3cret&'sauce";

  /** The inline files that the devices name. */
  static final Map<String, String> FILES =
      Map.of(
          "file.meter.yaml",
          """
          description: A meter
          schemaFeatureLevel: 2
          blocks: [{ id: grid, fields: [{ id: Limit, unit: W, expression: 'uint16(hr:0)' }] }]
          """,
          "file.oven.csv",
          "Name,Address,Unit\nSetpoint,DB1.DBD0:REAL,°C\n");

  /** The number is set at {@code address}, and the connector reads it as {@code point}. */
  private record Kind(String scheme, String served, String options, String address, String point) {}

  private record Simulated(Kind kind, Simulator simulator, int number) {}

  private static final String LOGIN = "&user=me&password=" + PASSWORD.replace("&", "%26");
  private static final List<Kind> KINDS =
      List.of(
          new Kind("modbus", "", "&schema=meter.yaml", "hr:0", "grid/Limit"),
          new Kind("s7", "", "&tags=oven.csv", "DB1.DBD0:REAL", "Setpoint"),
          new Kind("df1", "", "", "N7:0", "N7:0"),
          new Kind("thingset", "&version=0.6", "", "Load/sLimit_A", "Load/sLimit_A"),
          new Kind(
              "msr",
              LOGIN + "&login=mandatory",
              "&user=me&password=${RIG}",
              "/osc/amplitude",
              "/osc/amplitude"));

  private final Map<String, Simulated> devices = new LinkedHashMap<>();

  Plant(int size) {
    for (int number = 0; number < size; number++) {
      Kind kind = KINDS.get(number % KINDS.size());
      Simulator simulator =
          Ferrule.simulate(kind.scheme + "://127.0.0.1:0?timeout=30s" + kind.served);
      devices.put(kind.scheme + "-" + number, new Simulated(kind, simulator, number));
    }
  }

  /** The connector's {@code devices}. */
  String asYaml() {
    List<String> entries = new ArrayList<>();
    devices.forEach(
        (name, device) ->
            entries.add(
                "- { name: %s, uri: '%s', points: '%s' }"
                    .formatted(name, uri(device) + device.kind.options, device.kind.point)));
    return String.join("\n", entries) + "\n";
  }

  /** Gives each device a value of its own from {@code first} up, and returns them by device. */
  Map<String, Double> setValues(int first) {
    Map<String, Double> values = new LinkedHashMap<>();
    devices.forEach(
        (name, device) -> {
          try (Device open = Ferrule.open(uri(device) + device.kind.served)) {
            open.write(device.kind.address, first + device.number);
          }
          values.put(name, (double) first + device.number);
        });
    return values;
  }

  @Override
  public void close() {
    devices.values().forEach(device -> device.simulator.close());
  }

  private static String uri(Simulated device) {
    return device.simulator.uri().replaceAll("&.*", "");
  }
}
