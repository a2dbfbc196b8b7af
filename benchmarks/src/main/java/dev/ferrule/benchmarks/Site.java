package dev.ferrule.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.internal.io.Network;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.gateway.internal.Gateway;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.helpers.NOPLogger;

/** Where a gateway runs: a folder on disk, and a Mosquitto of its own. */
final class Site implements AutoCloseable {
  private final Scratch scratch = new Scratch();
  private final Path folder = scratch.path();
  private final int port = Ports.free();
  private final Peer broker;
  private String yaml = "";

  Site() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("mosquitto.conf"),
            "listener " + port + " 127.0.0.1\nallow_anonymous true\nmax_inflight_messages 0\n");
    broker = Peer.start("/usr/sbin/mosquitto", "-c", config.toString());
    broker.awaitLine(" running");
  }

  int brokerPort() {
    return port;
  }

  /** The gateway file's section for the broker. */
  String mqtt(String payload) {
    return "mqtt: { uri: 'mqtt://127.0.0.1:%s', payload: %s }".formatted(port, payload);
  }

  Peer startVictoriaMetrics(int httpPort) {
    Peer server =
        Peer.start(
            Folders.repository("target/peers/usr/bin/victoria-metrics").toString(),
            "-httpListenAddr=127.0.0.1:" + httpPort,
            "-storageDataPath=" + folder.resolve("victoria"));
    server.awaitLine("starting http server");
    return server;
  }

  Gateway start(String devices) {
    return start(devices, mqtt("point"));
  }

  /** For the gateway's next start or reload. */
  void writeFile(String devices, String output) {
    yaml = "{ devices: %s, data: data, http: { port: 0 }, %s }".formatted(devices, output);
  }

  Gateway start(String devices, String output) {
    writeFile(devices, output);
    return Gateway.open(
            () -> SourceFile.of("gateway", yaml),
            new Settings(folder, System::getenv),
            Network.system(),
            NOPLogger.NOP_LOGGER)
        .start();
  }

  Path history() {
    return folder.resolve("data");
  }

  static String get(Gateway gateway, String route) throws IOException {
    try (InputStream in =
        URI.create(gateway.address().orElseThrow() + route).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @Override
  public void close() throws IOException {
    broker.close();
    scratch.close();
  }
}
