package dev.ferrule.cli.internal.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ferrule.cli.internal.ManualPage;
import dev.ferrule.cli.internal.Standalone;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.eclipse.tahu.message.model.Metric;
import org.eclipse.tahu.message.model.MetricDataType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the file of each output's page against the programs that the page is about. */
@Interop
class HowToTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @TempDir Path folder;
  private final int port = Ports.free();
  private final int meterPort = Ports.free();
  private final Simulator meter =
      Ferrule.simulate("modbus://127.0.0.1:" + meterPort + "?schema=builtin:meter");

  @AfterEach
  void stop() {
    meter.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "max_qos 0\nretain_available false\n"})
  void mqtt(String abilities) throws Exception {
    String command = page("mqtt").block("json", 0);
    try (Peer broker = servers().mosquitto(abilities);
        Peer watcher = servers().subscriber("-v -t ferrule/#")) {
      for (String result : List.of("\"written\"", "\"written\"")) {
        try (Peer gateway = gateway("mqtt")) {
          watcher.awaitLine("ferrule/status online");
          assertThat(watcher.awaitLine("ferrule/meter/grid/Power ")).contains("\"good\"");
          Peer.run(
              "mosquitto_pub",
              "-h",
              "127.0.0.1",
              "-p",
              String.valueOf(port),
              "-t",
              "ferrule/meter/limits/Export power/command",
              "-m",
              command);
          assertThat(watcher.awaitLine("/result")).contains("\"id\":\"a1\"", result);
          assertThat(gateway.output() + broker.output()).doesNotContain("Cannot");
          gateway.kill();
        }
      }
    }
  }

  @Test
  void homeAssistant() throws Exception {
    try (Peer broker = servers().mosquitto("");
        Peer early = servers().subscriber("-t ferrule/meter/#");
        Peer gateway = gateway("home-assistant")) {
      early.awaitLine("limits/Export power");
      try (Peer late = servers().subscriber("-t homeassistant/number/+/config")) {
        Map<String, Value> control = Json.parse(late.awaitLine("\"Export limit\"")).asStruct();
        try (Peer state = servers().subscriber("-t " + control.get("state_topic").asText())) {
          state.awaitLine("\"good\"");
          servers().publish(control.get("command_topic").asText(), "2.5");
          assertThat(state.awaitLine("\"value\":2.5")).contains("\"good\"");
        }
      }
      assertThat(gateway.output() + broker.output()).doesNotContain("Cannot");
    }
  }

  @Test
  void sparkplug() throws Exception {
    try (Peer broker = servers().mosquitto("");
        TahuHost host = new TahuHost(port);
        Peer gateway = gateway("sparkplug")) {
      String name = "limits/Export power";
      await()
          .atMost(PATIENCE)
          .until(() -> host.born.stream().anyMatch(metric -> name.equals(metric.getName())));
      Metric born =
          host.born.stream()
              .filter(metric -> name.equals(metric.getName()))
              .findFirst()
              .orElseThrow();
      assertThat(born.getProperties().getPropertyValue("engUnit").getValue()).isEqualTo("kW");

      host.command(
          "Plant1",
          "Gateway1",
          "meter",
          new Metric.MetricBuilder(born.getAlias(), MetricDataType.Double, 2.5).createMetric());
      await()
          .atMost(PATIENCE)
          .until(
              () ->
                  host.data.stream()
                      .anyMatch(
                          metric ->
                              name.equals(metric.getName())
                                  && String.valueOf(metric.getValue()).equals("2.5")));
      assertThat(gateway.output() + broker.output()).doesNotContain("Cannot");
      gateway.kill();
      await()
          .atMost(PATIENCE)
          .until(() -> host.stale.stream().anyMatch(metric -> name.equals(metric.getName())));
    }
  }

  @Test
  void influxDbAnswersGrafanasQuery() throws Exception {
    String query =
        ManualPage.of("docs/tutorials/grafana.md")
            .block("sql", 0)
            .replace("$timeFilter", "time > now() - 1h")
            .replace("$__interval", "1m")
            .replace("fill(null)", "fill(none)");
    try (Peer server = servers().influxDb();
        Peer gateway = gateway("influx")) {
      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(servers().influxQl(query)).containsPattern("device=meter,\\d+,-?\\d"));
      assertThat(gateway.output() + server.output()).doesNotContain("Cannot", "lvl=error");
    }
  }

  @Test
  void mbpollAndPymodbusShareTheGatewaysConnection() throws Exception {
    int relay = Ports.free();
    String pymodbus =
        """
        from pymodbus.client import ModbusTcpClient
        client = ModbusTcpClient('127.0.0.1', port=%s)
        seen = {tuple(client.read_holding_registers(0, 1, slave=1).registers) for _ in range(300)}
        print('read', *seen.pop(), len(seen), 'write', client.write_register(0, 1, slave=1).exception_code)
        """
            .formatted(port);
    String yaml = page("modbus-proxy").withPort(5020, relay).withPort(5502, port).block("yaml", 0);
    // Without "fork", socat takes one connection and ends with it.
    try (Peer inverter =
        Peer.start(
            "socat",
            "-d",
            "-d",
            "TCP-LISTEN:" + relay + ",bind=127.0.0.1,reuseaddr",
            "TCP:127.0.0.1:" + meterPort)) {
      inverter.awaitLine("listening");
      try (Peer gateway = run(yaml)) {
        gateway.awaitLine("shares");
        try (Peer mbpoll =
            Peer.start(
                "stdbuf",
                "-oL",
                "mbpoll",
                "-0",
                "-r",
                "0",
                "-l",
                "20",
                "-p",
                String.valueOf(port),
                "127.0.0.1")) {
          String value = mbpoll.awaitLine("[0]:").split("\\s+", -1)[1];
          assertThat(Peer.run("/usr/bin/python3", "-c", pymodbus))
              .contains("read " + value + " 0 write 1");
          assertThat(mbpoll.output()).doesNotContain("failed");
        }
        assertThat(gateway.output()).doesNotContain("unreachable");
        assertThat(inverter.output())
            .containsOnlyOnce("accepting connection")
            .doesNotContain("exiting");
      }
    }
  }

  private Servers servers() {
    return new Servers(folder, port);
  }

  private Peer gateway(String name) throws IOException {
    return run(
        page(name)
            .withPort(1883, port)
            .withPort(8086, port)
            .withPort(5020, meterPort)
            .block("yaml", 0));
  }

  private Peer run(String yaml) throws IOException {
    return Standalone.ferrule(
        folder, "run", Files.writeString(folder.resolve("gateway.yaml"), yaml).toString());
  }

  private static ManualPage page(String name) throws IOException {
    return ManualPage.of("docs/how-to/" + name + ".md");
  }
}
