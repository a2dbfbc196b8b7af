package dev.ferrule.msr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Peer;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.LongStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public API of both ends, over real sockets. */
class EmbeddedServerTest {
  private static final String ANY_PORT = "msr://127.0.0.1:0";
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final MsrServer.Builder process = MsrServer.builder();

  private static MsrClient open(MsrServer server) {
    return MsrClient.open(server.uri() + "?timeout=30s");
  }

  @Test
  void carriesTheExtremesOfEveryTypeAndShape() {
    Map<Type, List<Object>> extremes = new LinkedHashMap<>();
    for (int bits = 8; bits <= 64; bits *= 2) {
      for (Type.Int type : List.of(new Type.Int(bits, true), new Type.Int(bits, false))) {
        extremes.put(type, List.of(type.min(), type.max()));
      }
    }
    extremes.put(Type.FLOAT32, List.of(Float.MIN_VALUE, Float.NaN));
    extremes.put(Type.FLOAT64, List.of(-0.0, 0.1 + 0.2));
    Map<String, Object> written = new LinkedHashMap<>();
    extremes.forEach(
        (type, pair) -> {
          Type vector = new Type.Array(type, 2);
          process.parameter("/" + type, type, 1);
          process.parameter("/v/" + type, vector, "1,1");
          process.parameter("/m/" + type, new Type.Array(vector, 1), "[[1,1]]");
          process.parameter("/c/" + type, new Type.Struct(Map.of("x", vector)), "{\"x\":[1,1]}");
          written.put("/" + type, pair.get(1));
          written.put("/v/" + type, pair);
          written.put("/m/" + type, List.of(pair));
          written.put("/c/" + type, Map.of("x", pair));
        });
    try (MsrServer server = process.start(ANY_PORT);
        MsrClient client = open(server)) {
      written.forEach(client.device()::write);

      assertThat(client.device().read(client.device().select("/*", "/v/*", "/m/*", "/c/*")))
          .hasSize(40)
          .allMatch(read -> read.value().equals(Value.from(written.get(read.point().name()))));
    }
  }

  @Test
  void writesElementsOnlyWithinBounds() {
    MsrParameter table = process.parameter("/table", DemoProcess.matrix(2, 2), "[[1,2],[3,4]]");
    try (MsrServer server = process.start(ANY_PORT);
        MsrClient client = open(server)) {
      client.writeElements("/table", 1, new double[] {8, 9});

      assertThatThrownBy(() -> client.writeElements("/table", 3, List.of(5, 6)))
          .isInstanceOf(UsageException.class);
      double[] numbers = new double[4];
      table.copyTo(numbers);
      assertThat(numbers).containsExactly(1, 8, 9, 4);
    }
  }

  @Test
  void aClientThatStallsIsCutOffAndCostsAnotherNoSample() throws Exception {
    MsrTask task = process.task(1000);
    MsrSignal counter = task.signal("/counter", Type.INT64);
    task.signal("/ballast", new Type.Array(Type.FLOAT64, 500));
    BlockingQueue<MsrBlock> blocks = new LinkedBlockingQueue<>();
    try (MsrServer server = process.start(ANY_PORT);
        MsrClient client = open(server);
        Socket stalled = new Socket()) {
      stalled.setReceiveBufferSize(4096);
      stalled.connect(
          new InetSocketAddress(
              InetAddress.getLoopbackAddress(), URI.create(server.uri()).getPort()));
      stalled
          .getOutputStream()
          .write("<xsad channels=1 reduction=1 coding=Base64><remote_host name=x>".getBytes(UTF_8));
      Awaitility.await()
          .atMost(PATIENCE)
          .until(() -> client.clients().stream().anyMatch(one -> one.name().startsWith("x")));
      client.stream(List.of("/counter"), 1, blocks::add);

      long expected = 0;
      for (long cycle = 0; cycle < 10_000; cycle++) {
        counter.set(cycle);
        task.publish(DemoProcess.START + cycle * 1_000_000);
        while (cycle % 1000 == 999 && expected <= cycle) {
          MsrBlock block = blocks.take();
          assertThat(block.missed()).isZero();
          assertThat(block.times()[0]).isEqualTo(DemoProcess.START + expected * 1_000_000);
          assertThat(block.longs())
              .isEqualTo(LongStream.range(expected, expected + block.size()).toArray());
          expected += block.size();
        }
      }
      Awaitility.await().atMost(PATIENCE).until(() -> client.clients().size() == 1);
    }
  }

  @Test
  void aCycleAllocatesNothing() {
    MsrParameter gain = process.parameter("/gain", Type.FLOAT64, 2);
    MsrTask task = process.task(1000);
    MsrSignal signal = task.signal("/out", new Type.Struct(Map.of("m", DemoProcess.matrix(2, 2))));
    MsrAlarm alarm = task.event("/high", MsrEvent.Priority.INFO);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (MsrServer server = process.start(ANY_PORT)) {
      long before = 0;
      for (int cycle = 0; cycle < 200_000; cycle++) {
        before = cycle == 100_000 ? threads.getCurrentThreadAllocatedBytes() : before;
        signal.set(3, gain.getDouble() * cycle);
        alarm.set(cycle % 1000 == 0);
        task.publish();
      }
      // One object in each cycle would come to 1.6 MB.
      assertThat(threads.getCurrentThreadAllocatedBytes() - before)
          .as(server.uri())
          .isLessThan(10_000);
    }
  }

  @Test
  void reportsEventsAndTheirHistory() throws InterruptedException {
    MsrTask task = process.task(100);
    MsrAlarm alarm = task.event("/door", MsrEvent.Priority.ALERT, "Left", "Right");
    BlockingQueue<MsrEvent> events = new LinkedBlockingQueue<>();
    try (MsrServer server = process.start(ANY_PORT);
        MsrClient client = open(server)) {
      client.watchEvents(events::add);
      alarm.set(1, true);
      List<MsrEvent> heard = new ArrayList<>();
      for (int cycle = 0; cycle < 250; cycle++) {
        alarm.set(0, cycle % 2 == 0);
        task.publish();
      }
      while (heard.size() < 251) {
        heard.add(events.take());
      }

      assertThat(client.history(1000)).isEqualTo(heard);
      assertThat(client.history(2)).isEqualTo(heard.subList(249, 251));
      assertThat(client.activeEvents()).map(MsrEvent::text).containsExactly("Right");
    }
  }

  @Test
  void refusesMistakesInDeclarations() {
    MsrTask task = process.task(10);
    MsrSignal small = task.signal("/small", new Type.Int(8, false));

    assertThatThrownBy(() -> task.signal("/small", Type.INT16)).hasMessageContaining("twice");
    assertThatThrownBy(() -> task.signal("x", Type.INT16)).hasMessageContaining("not a path");
    assertThatThrownBy(() -> task.signal("/x", Type.TEXT)).hasMessageContaining("no type text");
    assertThatThrownBy(() -> small.set(256)).hasMessageContaining("256 is no uint8");
    assertThatThrownBy(task::publish).hasMessageContaining("not started");
  }

  @Interop
  @Test
  void upgradesToTlsForPythonAndForOurClient(@TempDir Path folder) {
    String key = folder.resolve("key.pem").toString();
    String cert = folder.resolve("cert.pem").toString();
    Peer.run(
        "openssl",
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-subj",
        "/CN=test",
        "-addext",
        "subjectAltName=IP:127.0.0.1",
        "-keyout",
        key,
        "-out",
        cert);
    process.parameter("/gain", Type.FLOAT64, 2);
    try (MsrServer server =
        process
            .user("tim", "secret")
            .start("msr+tls://127.0.0.1:0?verify=false&cert=" + cert + "&key=" + key)) {
      String port = String.valueOf(URI.create(server.uri().split("\\?", 2)[0]).getPort());
      String uri = "msr+tls://127.0.0.1:" + port + "?timeout=30s&user=tim&password=secret";
      try (Device trusting = Ferrule.open(uri + "&ca=" + cert);
          Device doubting = Ferrule.open(uri)) {
        trusting.write("/gain", 3);
        assertThat(doubting.read("/gain").reason()).contains("TLS");
      }
      String script =
          """
          import socket, ssl, sys
          plain = socket.create_connection(("127.0.0.1", int(sys.argv[1])))
          lines = plain.makefile("rb", 0)
          lines.readline()
          plain.sendall(b'<rp index=0><starttls id="t"/>\\r\\n')
          print(lines.readline().decode(), lines.readline().decode())
          context = ssl.create_default_context(cafile=sys.argv[2])
          secure = context.wrap_socket(plain, server_hostname="127.0.0.1")
          secure.sendall(b'<rp index=0>')
          lines = secure.makefile("rb")
          print(lines.readline().decode(), lines.readline().decode())
          """;
      List<Xml> heard = Xml.parse(Peer.run("python3", "-c", script, port, cert));
      assertThat(heard).map(Xml::name).containsExactly("warn", "tls", "ack", "parameter");
      assertThat(heard.get(3).get("value")).isEqualTo("3");
    }
  }
}
