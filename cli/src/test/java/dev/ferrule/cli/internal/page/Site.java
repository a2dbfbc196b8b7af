package dev.ferrule.cli.internal.page;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.gateway.internal.Gateway;
import dev.ferrule.testkit.Ports;
import dev.ferrule.testkit.RecordedLog;
import dev.ferrule.testkit.Relay;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A gateway that can be stopped and reloaded, and a simulated boiler for it to poll. */
final class Site implements AutoCloseable {
  static final String BOILER =
      """
      devices:
        - name: boiler
          uri: ${URI}
          every: 200ms
          points: [b/Power, b/Energy]
          groups: [{ points: b/*, changes: true }]
          writable: [b/Setpoint, b/Mode, b/Pump]
      """;

  private static final String SCHEMA =
      """
      description: A boiler
      schemaFeatureLevel: 2
      blocks:
        - id: b
          fields:
            - { id: Power, unit: W, expression: 'int16(hr:0)' }
            - { id: Setpoint, unit: %s, min: 5, max: 90, expression: 'int16(hr:1) / 10' }
            - { id: Mode, expression: "enum(hr:2 ; 0->'Off' ; 1->'Eco' ; 2->'Boost')" }
            - { id: Pump, expression: 'boolean(c:0)' }
            - { id: Energy, unit: Wh, kind: counter, expression: 'uint32(hr:4#2)' }
            - { id: Flow, expression: 'ieee754_64(hr:8#4)' }
      """;

  /** Stands between the gateway and the boiler. */
  final Relay line;

  /** A second client of the boiler. */
  final Device boiler;

  private final RecordedLog log = new RecordedLog();
  private final int port = Ports.free();
  private final Path folder;
  private final Simulator simulator = Ferrule.simulate("modbus://127.0.0.1:0?timeout=30s");
  private String file;
  private Gateway gateway;

  Site(Path folder) {
    this.folder = folder;
    this.line = new Relay(simulator.uri());
    this.boiler = Ferrule.open(simulator.uri());
    boiler.write("hr:1", 400);
    describeSetpointIn("°C");
  }

  /**
   * The file may use {@code ${URI}} for the boiler, and {@code ${PORT}} for its own {@code http}.
   */
  Site start(String yaml) {
    file =
        yaml
            + (yaml.contains("\nhttp:") ? "" : "\nhttp: { port: '${PORT}' }")
            + "\nhistory: { keep: 10y, summaries: 10y }";
    return restart();
  }

  Site restart() {
    Map<String, String> variables =
        Map.of("URI", line.inPlaceOf(simulator.uri()) + "&schema=boiler.yaml", "PORT", "" + port);
    gateway =
        Gateway.open(
                () -> SourceFile.of("g.yaml", file),
                new Settings(folder, variables::get),
                Network.system(),
                log)
            .start();
    return this;
  }

  void stop() {
    gateway.close();
  }

  void describeSetpointIn(String unit) {
    try {
      Files.writeString(folder.resolve("boiler.yaml"), SCHEMA.formatted(unit));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (gateway != null) {
      gateway.reload();
    }
  }

  Gateway gateway() {
    return gateway;
  }

  String address(String view) {
    return "http://127.0.0.1:" + port + "/" + view;
  }

  /** How many writes the gateway has sent to the boiler since that was opened. */
  long writes() {
    return gateway
        .fleet()
        .device("boiler")
        .orElseThrow()
        .diagnostics()
        .join()
        .orElseThrow()
        .statistics()
        .writes();
  }

  @Override
  public void close() {
    line.resume();
    gateway.close();
    boiler.close();
    line.close();
    simulator.close();
  }
}
