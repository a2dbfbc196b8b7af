package dev.ferrule.benchmarks;

import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpServer;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.gateway.internal.Gateway;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;

/**
 * Every kind of output with its far end, and a history that compacts and deletes within minutes.
 */
final class SoakOutputs implements AutoCloseable {
  private final Site site;
  private final int influxPort = Ports.free();
  private final int proxyPort = Ports.free();
  private final int opcUaPort = Ports.free();
  private final Peer influx;
  private final HttpServer webhook =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  SoakOutputs(Site site) throws IOException {
    this.site = site;
    influx = site.startVictoriaMetrics(influxPort);
    webhook.createContext(
        "/",
        request -> {
          request.getRequestBody().readAllBytes();
          request.getResponseHeaders().add("Connection", "close");
          request.sendResponseHeaders(204, -1);
          request.close();
        });
    webhook.start();
  }

  String proxyUri() {
    return "modbus://127.0.0.1:" + proxyPort;
  }

  String opcUaUri() {
    return "opc.tcp://127.0.0.1:" + opcUaPort + "?security=none";
  }

  /** The gateway file's sections. Their two versions differ in the outputs that have a name. */
  String sections(int version) {
    String broker = "uri: 'mqtt://127.0.0.1:" + site.brokerPort() + "'";
    return String.join(
        ", ",
        "history: { keep: 8m }",
        "alarms: [{ name: Even, when: 'mod({MODBUS/hr:0} ; 20) < 10' }]",
        "mqtt: { %s, homeAssistant: true, topic: plant%s }".formatted(broker, version),
        "sparkplug: { %s, group: Plant, node: Gateway%s }".formatted(broker, version),
        "influx: { url: 'http://127.0.0.1:%s', org: o, bucket: b%s }"
            .formatted(influxPort, version),
        "webhook: { url: 'http://127.0.0.1:%s/%s' }"
            .formatted(webhook.getAddress().getPort(), version),
        "proxy: { device: MODBUS, port: %s }".formatted(proxyPort),
        "opcua: { port: %s }".formatted(opcUaPort));
  }

  void check(Gateway gateway, Report report) throws IOException {
    Map<String, Value> health = Json.parse(Site.get(gateway, "healthz")).asStruct();
    for (String output : List.of("mqtt", "sparkplug", "influx", "webhook")) {
      Map<String, Value> status = requireNonNull(health.get(output), output).asStruct();
      long sent = requireNonNull(status.get("sent")).asLong();
      report.figure(output + ": sent since the last reload", (double) sent, "");
      Report.check(
          sent > 0 && requireNonNull(status.get("dropped")).asLong() == 0,
          output + " is not well: " + status);
    }
  }

  @Override
  public void close() {
    webhook.stop(0);
    influx.close();
  }
}
