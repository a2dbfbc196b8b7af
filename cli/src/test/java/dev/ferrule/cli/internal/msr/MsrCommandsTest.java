package dev.ferrule.cli.internal.msr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.cli.internal.Run;
import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MsrCommandsTest {
  private final Simulator simulator = Ferrule.simulate("msr://127.0.0.1:0");
  private final String uri = simulator.uri() + "?timeout=30s";

  @AfterEach
  void stop() {
    simulator.close();
  }

  private static List<Map<String, Value>> json(String... args) {
    Run run =
        Run.ferrule(
            Stream.concat(Stream.of(args), Stream.of("--format", "json")).toArray(String[]::new));
    assertThat(run.status()).as(run.err()).isZero();
    return run.lines().stream().map(line -> Json.parse(line).asStruct()).toList();
  }

  @Test
  void browsesWritesAndReads() {
    assertThat(json("browse", uri, "/spare/m*"))
        .map(row -> row.get("type") + " " + row.get("access"))
        .containsExactly("int32 rw", "float64[2][3] rw");
    json("write", uri, "/spare/matrix=[[1,2,3],[4,5,6.5]]", "/spare/gain=14.2");

    assertThat(json("read", uri, "/spare/matrix", "/spare/gain"))
        .map(row -> row.get("value").toString())
        .containsExactly("[[1.0,2.0,3.0],[4.0,5.0,6.5]]", "14.2");
    assertThat(Run.ferrule("write", uri, "/osc/sin=1").status()).isEqualTo(2);
    assertThat(Run.ferrule("read", uri, "/osc/amplitud").err()).contains("'/osc/amplitude'?");
  }

  @Test
  void watchesEverySample() {
    List<Long> counts =
        json("watch", uri, "/osc/counter", "--every", "1ms", "--count", "200").stream()
            .map(row -> row.get("value").asLong())
            .toList();

    assertThat(counts)
        .isEqualTo(LongStream.range(counts.get(0), counts.get(0) + 200).boxed().toList());
  }

  @Test
  void printsEvents() {
    CompletableFuture<List<Map<String, Value>>> watch =
        CompletableFuture.supplyAsync(() -> json("watch", uri, "--events", "--count", "1"));
    try (Device device = Ferrule.open(uri)) {
      for (int turn = 0; !watch.isDone(); turn++) {
        device.write("/osc/limit", turn % 2 * 100);
      }
    }

    assertThat(watch.join().get(0).get("point")).hasToString("/osc/overload");
    assertThat(watch.join().get(0).get("value").asStruct()).containsKeys("event", "sequence");
    assertThat(json("call", uri, "history", "1").get(0).get("result").asList()).hasSize(1);
  }

  @Test
  void aPersonCanTypeIntoASocket() throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(simulator.uri()).getPort())) {
      socket.getOutputStream().write("<rp index=0>\n".getBytes(UTF_8));
      BufferedReader lines =
          new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));

      assertThat(lines.readLine()).startsWith("<connected name=\"MSR\"");
      assertThat(lines.readLine()).contains("name=\"/osc/amplitude\"", "value=\"10\"");
    }
  }
}
