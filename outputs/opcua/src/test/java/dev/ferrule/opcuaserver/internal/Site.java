package dev.ferrule.opcuaserver.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.gateway.internal.Gateway;
import dev.ferrule.testkit.Ports;
import dev.ferrule.testkit.RecordedLog;
import dev.ferrule.testkit.Relay;
import dev.ferrule.text.SourceFile;
import java.nio.file.Path;
import java.time.Duration;

/** A gateway with one simulated meter, which it reaches through a relay. */
final class Site implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(1);
  static final String EXPORT = "meter/limits/Export power";

  final RecordedLog log = new RecordedLog();
  final int port = Ports.free();
  final Simulator meter = Ferrule.simulate("modbus://127.0.0.1:0?schema=builtin:meter&strict=true");
  final Relay relay = new Relay(meter.uri());
  private final Path folder;
  String yaml;
  Gateway gateway;

  /** Takes further keys of the {@code opcua} section. */
  Site(Path folder, String more) {
    this.folder = folder;
    this.yaml =
        """
        devices:
          - name: meter
            uri: %s?schema=builtin:meter&timeout=20s
            every: 50ms
            points: [limits/Export power, grid/Frequency]
            writable: [limits/*]
        computed:
          - { device: site, point: Watts, unit: W, expression: "{meter/limits/Export power} * 1000" }
        alarms:
          - { name: High, when: "{site/Watts} > 4000" }
        http: { port: 0 }
        data: data
        opcua: { port: %s, %s }
        """
            .formatted(relay.inPlaceOf(meter.uri()).replaceFirst("\\?.*", ""), port, more);
    start();
  }

  void start() {
    gateway =
        Gateway.open(
                () -> SourceFile.decode("site.yaml", yaml.getBytes(UTF_8)),
                new Settings(folder, name -> null),
                Network.system(),
                log)
            .start();
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                gateway
                    .fleet()
                    .device("alarms")
                    .orElseThrow()
                    .reading("High")
                    .filter(Reading::isGood)
                    .isPresent());
  }

  String url() {
    return "opc.tcp://127.0.0.1:" + port;
  }

  /** The meter itself, past the gateway. */
  Device direct() {
    return Ferrule.open(meter.uri().replaceFirst("\\?.*", "?schema=builtin:meter&timeout=20s"));
  }

  @Override
  public void close() {
    gateway.close();
    relay.close();
    meter.close();
  }
}
