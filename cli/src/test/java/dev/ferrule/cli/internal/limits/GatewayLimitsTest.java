package dev.ferrule.cli.internal.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ferrule.cli.internal.Standalone;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GatewayLimitsTest {
  private static final String WRITE = "{\"point\":\"hr:0\",\"value\":1}";

  @TempDir Path folder;

  /** Takes connections, and never answers. */
  private final ServerSocket device = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());

  GatewayLimitsTest() throws IOException {}

  @AfterEach
  void stop() throws IOException {
    device.close();
  }

  private Peer gateway(int devices) throws IOException {
    String entry =
        "  - { name: d%s, uri: 'modbus://127.0.0.1:%s?timeout=1h', points: ['hr:0'], writable: ['hr:0'] }\n";
    String yaml =
        IntStream.range(0, devices)
            .mapToObj(i -> entry.formatted(i, device.getLocalPort()))
            .collect(joining("", "http: { port: 0 }\ndevices:\n", ""));
    return Standalone.ferrule(
        folder, "run", Files.writeString(folder.resolve("gateway.yaml"), yaml).toString());
  }

  private static String get(String path) {
    return "GET " + path + " HTTP/1.0\r\nHost: localhost\r\n\r\n";
  }

  private static String post(String device, String framing, String body) {
    return String.join(
        "\r\n",
        "POST /api/devices/" + device + "/write HTTP/1.1",
        "Host: localhost",
        "Connection: close",
        "Content-Type: application/json",
        framing,
        "",
        body);
  }

  private static String response(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  private static List<Socket> answered(List<Socket> sockets) throws IOException {
    List<Socket> answered = new ArrayList<>();
    for (Socket socket : sockets) {
      if (socket.getInputStream().available() > 0) {
        answered.add(socket);
      }
    }
    return answered;
  }

  @Test
  void aLongBodyIsRefusedBeforeItsEnd() throws IOException {
    String chunk = "40001\r\n" + " ".repeat(0x40001) + "\r\n";
    try (Peer gateway = gateway(1);
        Crowd crowd = new Crowd(gateway)) {
      assertThat(
              List.of(
                  response(crowd.join(post("d0", "Content-Length: 1000000000", "{"))),
                  response(
                      crowd.join(post("d0", "Content-Length: 300000\r\nExpect: 100-continue", ""))),
                  response(crowd.join(post("d0", "Transfer-Encoding: chunked", chunk)))))
          .allSatisfy(response -> assertThat(response).contains(" 413 ", "262144 bytes"));
    }
  }

  /** Posts writes that the device never answers, and gives the responses of those refused. */
  private static List<String> overflow(Crowd crowd, String device, int sent, int refused)
      throws IOException {
    List<Socket> writes = new ArrayList<>();
    for (int i = 0; i < sent; i++) {
      writes.add(crowd.join(post(device, "Content-Length: " + WRITE.length(), WRITE)));
    }
    List<String> responses = new ArrayList<>();
    for (Socket socket :
        await()
            .atMost(Duration.ofMinutes(1))
            .until(() -> answered(writes), all -> all.size() == refused)) {
      responses.add(response(socket));
    }
    return responses;
  }

  @Test
  void writesPastTheLimitsAreRefusedAndHoldUpNoRead() throws IOException {
    try (Peer gateway = gateway(2);
        Crowd crowd = new Crowd(gateway)) {
      assertThat(overflow(crowd, "d0", 70, 70 - 1 - 64))
          .allSatisfy(response -> assertThat(response).contains(" 409 ", "not-sent", "64 writes"));
      assertThat(overflow(crowd, "d1", 64, 65 + 64 - 128))
          .allSatisfy(
              response -> assertThat(response).contains(" 503 ", "Not carried out", "128 at once"));
      assertThat(List.of("/healthz", "/metrics", "/api/devices/d0/readings"))
          .allSatisfy(path -> assertThat(response(crowd.join(get(path)))).contains(" 200 "));
    }
  }

  @Test
  void idleConnectionsGiveWayAtTheLimit() throws IOException {
    try (Peer gateway = gateway(1);
        Crowd crowd = new Crowd(gateway)) {
      Socket first = crowd.join("");
      // Without the limit it would be closed too, but only after 30 s.
      first.setSoTimeout(20_000);
      for (int i = 1; i < 1024; i++) {
        String keptOpen = get("/healthz").replace("1.0", "1.1");
        assertThat(crowd.join(keptOpen).getInputStream().readNBytes(12)).asString().endsWith("200");
      }
      assertThat(response(first)).isEmpty();
      assertThat(response(crowd.join(get("/healthz")))).contains(" 200 ");
    }
  }

  @Test
  void takesTheMostDevicesAndRefusesOneMore() throws IOException {
    try (Peer gateway = gateway(25_000);
        Crowd crowd = new Crowd(gateway)) {
      assertThat(response(crowd.join(get("/healthz")))).contains("\"starting\":25000");
    }
    try (Peer gateway = gateway(25_001)) {
      assertThat(gateway.awaitExit()).isEqualTo(2);
      assertThat(gateway.output()).contains("1 to 25000 devices");
    }
  }
}
