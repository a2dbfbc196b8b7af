package dev.ferrule.cli.internal.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Other people's brokers and databases, on one loopback port and with their files in one folder.
 */
public record Servers(Path folder, int port) {
  private static final Path UNPACKED = Folders.repository("target/peers");
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  public Peer mosquitto(String settings) throws IOException {
    String config =
        "user %s\nallow_anonymous true\nlistener %s 127.0.0.1\n%s"
            .formatted(System.getProperty("user.name"), port, settings);
    Path file = Files.writeString(folder.resolve("mosquitto.conf"), config);
    return started(" running", "/usr/sbin/mosquitto", "-c", file.toString());
  }

  public Peer subscriber(String options) {
    return Peer.start(("mosquitto_sub -h 127.0.0.1 -p " + port + " " + options).split(" "));
  }

  public void publish(String topic, String payload) {
    Peer.run(
        "mosquitto_pub",
        "-h",
        "127.0.0.1",
        "-p",
        String.valueOf(port),
        "-q",
        "1",
        "-t",
        topic,
        "-m",
        payload);
  }

  /** It speaks only MQTT 3.1.1, and prints each message before it acknowledges it. */
  Peer aedes() {
    String script =
        """
        import { Aedes } from 'aedes';
        import { createServer } from 'node:net';
        const broker = await Aedes.createBroker({
          authorizePublish(client, packet, done) {
            console.log(`${packet.topic} ${packet.payload}`);
            done(null);
          },
        });
        createServer(broker.handle).listen(%s, '127.0.0.1', () => console.log('ready'));
        """
            .formatted(port);
    Peer broker =
        Peer.start(
            new ProcessBuilder("node", "--input-type=module", "-e", script)
                .directory(UNPACKED.toFile()));
    broker.awaitLine("ready");
    return broker;
  }

  /** With the database {@code plant}. */
  Peer influxDb() throws Exception {
    String config =
        """
        reporting-enabled = false
        bind-address = "127.0.0.1:%1$s"
        [meta]
        dir = "%2$s/meta"
        [data]
        dir = "%2$s/data"
        wal-dir = "%2$s/wal"
        query-log-enabled = false
        [monitor]
        store-enabled = false
        [http]
        bind-address = "127.0.0.1:%3$s"
        log-enabled = false
        """
            .formatted(Ports.free(), folder.resolve("influx"), port);
    Path file = Files.writeString(folder.resolve("influx.conf"), config);
    Peer server = started("Listening on HTTP", program("influxd"), "-config", file.toString());
    influxQl("CREATE DATABASE plant");
    return server;
  }

  /** The answer as CSV. */
  String influxQl(String query) throws Exception {
    return post("query?db=plant&q=" + URLEncoder.encode(query, UTF_8));
  }

  Peer victoriaMetrics() {
    Peer server =
        started(
            "starting http server",
            program("victoria-metrics"),
            "-httpListenAddr=127.0.0.1:" + port,
            "-storageDataPath=" + folder.resolve("victoria"));
    await().ignoreExceptions().until(() -> post("health").contains("OK"));
    return server;
  }

  /** The samples of a series as CSV. */
  String exportOf(String series, String columns) throws Exception {
    post("internal/force_flush");
    return post(
        "api/v1/export/csv?format=" + columns + "&match=" + URLEncoder.encode(series, UTF_8));
  }

  private String post(String route) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/" + route))
            .version(HttpClient.Version.HTTP_1_1)
            .header("Accept", "application/csv")
            .POST(HttpRequest.BodyPublishers.noBody())
            .build();
    return HTTP.send(request, HttpResponse.BodyHandlers.ofString()).body();
  }

  private static String program(String name) {
    return UNPACKED.resolve("usr/bin").resolve(name).toString();
  }

  private static Peer started(String sign, String... command) {
    Peer server = Peer.start(command);
    server.awaitLine(sign);
    return server;
  }
}
