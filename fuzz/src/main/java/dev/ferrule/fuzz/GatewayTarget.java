package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.gateway.internal.GatewayPlan;
import dev.ferrule.text.SourceFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A gateway's file, with a section for each output. It is only checked, since outputs would open
 * real sockets. Checked again it must give equal settings, or each reload would restart an output.
 */
final class GatewayTarget implements Target {
  private static final String DEVICES =
      "devices: [{ name: m, uri: 'modbus://bus?schema=builtin:meter', writable: limits/* }]\n";

  private static final List<String> SECTIONS =
      List.of(
          """
          version: 1
          data: ":memory:"
          history: { keep: 30d, maxSize: 1GB, summaries: 5y }
          http: { port: 8080, bind: 0.0.0.0, token: "${SECRET}", hosts: [plant.example] }
          """,
          """
          mqtt:
            - { name: a, uri: "mqtts://broker:8883", username: u, password: p, topic: site/a, rate: 10 }
            - name: b
              uri: mqtt://broker
              version: 5
              clientId: c
              retain: true
              outboxLimit: 1000
              homeAssistant:
                points:
                  m/grid/Energy: { name: Imported, stateClass: total_increasing }
          """,
          "sparkplug: { uri: 'mqtt://[::1]', group: G, node: N, primaryHost: scada, commands: true }",
          "influx: { url: 'http://db:8086', database: d, retentionPolicy: r, username: u, password: p }",
          "influx: { url: 'https://db/a', org: o, bucket: b, token: '${SECRET}' }",
          """
          opcua:
            host: 0.0.0.0
            port: 4840
            names: [plant.example]
            users: [{ name: scada, password: "${SECRET}", readOnly: true }]
          """,
          "proxy: { device: m, host: localhost, port: 5502, writes: true, maxAge: 1s }",
          """
          alarms: [{ name: Down, unreachable: m, for: 1m }]
          webhook: { url: "https://alarms.example/hook?a=b", headers: { X-Key: "${SECRET}" } }
          """);

  @Override
  public List<byte[]> seeds() {
    return SECTIONS.stream().map(section -> section.getBytes(UTF_8)).toList();
  }

  @Override
  public boolean accepts(byte[] input) {
    String text = DEVICES + new String(input, UTF_8);
    if (Inputs.mayLeaveFolder(text)) {
      return false;
    }
    Optional<GatewayPlan> plan = Checks.unlessRefused(() -> check(text));
    plan.ifPresent(
        first -> Checks.requireEqual("The outputs", first.outputs(), check(text).outputs()));
    return plan.isPresent();
  }

  private static GatewayPlan check(String text) {
    return GatewayPlan.check(
        SourceFile.of("fuzz.yaml", text),
        new Settings(Path.of("no-such-folder"), Map.of("SECRET", "0123456789")::get));
  }
}
