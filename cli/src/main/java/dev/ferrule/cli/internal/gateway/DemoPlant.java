package dev.ferrule.cli.internal.gateway;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Type;
import dev.ferrule.modbus.ModbusMemory;
import dev.ferrule.modbus.ModbusServer;
import dev.ferrule.thingset.ThingSetItem;
import dev.ferrule.thingset.ThingSetServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Six simulated devices on loopback, and a little physics that keeps their values moving. */
final class DemoPlant implements AutoCloseable {
  private static final Duration STEP = Duration.ofMillis(500);
  private static final String LOCAL = "://127.0.0.1:0?timeout=5s";

  private final Deque<Runnable> stops = new ArrayDeque<>();
  private final Map<String, String> uris = new HashMap<>();
  private final ModbusMemory meter = new ModbusMemory();
  private final ThingSetServer.Builder battery = ThingSetServer.builder();
  private final ThingSetItem voltage = battery.item("Bat/rVoltage_V", Type.FLOAT32, 52).decimals(2);
  private final ThingSetItem current = battery.item("Bat/rCurrent_A", Type.FLOAT32, 0).decimals(1);
  private final ThingSetItem charge = battery.item("Bat/rCharge_pct", Type.FLOAT32, 64).decimals(1);
  private final ThingSetItem currentLimit =
      battery
          .item("Bat/sLimit_A", Type.FLOAT32, 40)
          .decimals(1)
          .accepting(limit -> limit.asDouble() >= 0);
  private double seconds;

  private DemoPlant() {}

  static DemoPlant start() throws IOException {
    DemoPlant plant = new DemoPlant();
    try {
      plant.build();
      return plant;
    } catch (IOException | RuntimeException e) {
      plant.close();
      throw e;
    }
  }

  static byte[] resource(String name) throws IOException {
    try (InputStream in = requireNonNull(DemoPlant.class.getResourceAsStream(name))) {
      return in.readAllBytes();
    }
  }

  /** By the names that the demo's gateway file has for them. */
  Map<String, String> uris() {
    return uris;
  }

  @Override
  public void close() {
    while (!stops.isEmpty()) {
      stops.pop().run();
    }
  }

  private void build() throws IOException {
    Path folder = temporary(Files.createTempDirectory("ferrule"));
    ModbusServer server =
        ModbusServer.builder().unit(1, meter).start("modbus" + LOCAL + "&schema=builtin:meter");
    stops.push(server::close);
    uris.put("METER", server.uri());
    Device oven = open(simulate("OVEN", "s7" + LOCAL + "&tags=" + unpack("oven.csv", folder)));
    Device tank = open(simulate("TANK", "df1" + LOCAL + "&tags=" + unpack("tank.csv", folder)));

    ThingSetServer node = battery.start("thingset" + LOCAL);
    stops.push(node::close);
    uris.put("BATTERY", node.uri());
    simulate("RIG", "msr" + LOCAL);
    simulate("HEATING", "opc.tcp" + LOCAL);

    meter.setInputRegisters(30, 0x4645, 0x2D30, 0x3034, 0x3200);
    meter.writeRegisters(0, 70, 1);
    oven.write("Temperature", 150);
    oven.write("Setpoint", 180);
    tank.write("Level", 60);
    tank.write("Pump/Start level", 40);
    moveMeter();
    moveBattery();
    oven.watch(oven.points(), STEP, readings -> moveOven(oven, readings));
    tank.watch(
        tank.points(),
        STEP,
        readings -> {
          moveMeter();
          moveBattery();
          moveTank(tank, readings);
        });
  }

  /** Sunshine comes and goes, and the export stays under its limit. */
  private void moveMeter() {
    seconds += STEP.toMillis() / 1000.0;
    for (int phase = 0; phase < 3; phase++) {
      int volts =
          Float.floatToIntBits(Math.round(2300 + 14 * Math.sin(seconds / 3 + 2 * phase)) / 10f);
      meter.setInputRegisters(2 * phase, volts >>> 16, volts & 0xFFFF);
    }
    double limit = 100.0 * meter.readHoldingRegisters(0, 1)[0];
    double watts =
        Math.max(-limit, -4200 + 1800 * Math.sin(seconds / 8) + 300 * Math.sin(seconds * 0.9));
    int energy = 1_234_567 + (int) (seconds / 5);
    meter.setInputRegisters(6, (int) (5000 + 3 * Math.sin(seconds / 2)), 0, (int) watts, 0);
    meter.setInputRegisters(20, energy & 0xFFFF, energy >>> 16);
  }

  /** It charges while the sun is out and drains while it is not, within its current limit. */
  private void moveBattery() {
    double limit = currentLimit.value().asDouble();
    double amperes = Math.max(-limit, Math.min(limit, -30 * Math.sin(seconds / 8)));
    double percent = Math.max(0, Math.min(100, charge.value().asDouble() + amperes / 200));
    current.set(amperes);
    charge.set(percent);
    voltage.set(48 + 0.06 * percent + 0.02 * amperes);
  }

  private static void moveOven(Device oven, List<Reading> readings) {
    if (readings.stream().allMatch(Reading::isGood)) {
      double temperature = readings.get(0).value().asDouble();
      boolean heating =
          temperature
              < readings.get(1).value().asDouble() + (readings.get(2).value().asBoolean() ? 3 : -3);
      oven.writeAsync(
          "Temperature", Math.round(10 * (temperature + (heating ? 0.7 : -0.4))) / 10.0);
      oven.writeAsync("Heating", heating);
    }
  }

  private static void moveTank(Device tank, List<Reading> readings) {
    if (readings.stream().allMatch(Reading::isGood)) {
      double level = readings.get(0).value().asDouble();
      boolean pumping =
          level
              < Math.min(
                  90,
                  readings.get(2).value().asBoolean() ? 90 : readings.get(1).value().asDouble());
      tank.writeAsync("Level", Math.max(0, level + (pumping ? 1.1 : -0.3)));
      tank.writeAsync("Pump/Running", pumping);
    }
  }

  private String simulate(String name, String uri) {
    Simulator simulator = Ferrule.simulate(uri);
    stops.push(simulator::close);
    uris.put(name, simulator.uri());
    return simulator.uri();
  }

  private Device open(String uri) {
    Device device = Ferrule.open(uri);
    stops.push(device::close);
    return device;
  }

  /** As a file, so that commands in another terminal can name it too. */
  private Path unpack(String name, Path folder) throws IOException {
    return temporary(Files.write(folder.resolve(name), resource(name)));
  }

  private Path temporary(Path path) {
    stops.push(() -> path.toFile().delete());
    return path;
  }
}
