package dev.ferrule.gateway.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.testkit.RecordedLog;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The routes, through a bare socket so that any header can be sent. */
class HttpApiTest {
  private static final String TOKEN = "Authorization: Bearer 0123456789";
  private static final String JSON = "Content-Type: application/json";

  @TempDir Path folder;
  private final RecordedLog log = new RecordedLog();
  private final Simulator meter =
      Ferrule.simulate("modbus://127.0.0.1:0?schema=builtin:meter&timeout=30s");
  private Gateway gateway;

  private record Response(int status, String body) {
    List<Value> list() {
      return Json.parse(body.replace("null", "\"\"")).asList();
    }
  }

  private Gateway start(String yaml) {
    return Gateway.open(
            () -> SourceFile.of("g.yaml", yaml),
            new Settings(folder, Map.of("TOKEN", "0123456789")::get),
            Network.system(),
            log)
        .start();
  }

  @BeforeEach
  void start() {
    gateway =
        start(
            """
            devices:
              - name: 'm "1"'
                uri: %s
                every: 20ms
                points: [grid/*, limits/*, 'utf8(hr:100#4)']
                writable: [limits/Export power, 'utf8(hr:100#4)']
            http: { port: 0, token: '${TOKEN}', hosts: plant.example }
            """
                .formatted(meter.uri()));
    await().atMost(Duration.ofMinutes(1)).until(() -> device("readings").list().size() == 9);
  }

  @AfterEach
  void stop() {
    gateway.close();
    meter.close();
  }

  private Socket connect() throws IOException {
    return new Socket(
        InetAddress.getLoopbackAddress(), URI.create(gateway.address().orElseThrow()).getPort());
  }

  private Response request(String line, String body, String... headers) throws IOException {
    try (Socket socket = connect()) {
      Map<String, String> lines =
          new HashMap<>(
              Map.of("Host", "localhost", "Content-Length", String.valueOf(body.length())));
      Stream.of(headers)
          .map(header -> header.split(": ", 2))
          .forEach(parts -> lines.put(parts[0], parts[1]));
      String head =
          lines.entrySet().stream()
              .map(entry -> entry.getKey() + ": " + entry.getValue() + "\r\n")
              .collect(Collectors.joining());
      socket
          .getOutputStream()
          .write((line + " HTTP/1.0\r\n" + head + "\r\n" + body).getBytes(UTF_8));
      String response = new String(socket.getInputStream().readAllBytes(), UTF_8);
      return new Response(
          Integer.parseInt(response.substring(9, 12)), response.split("\r\n\r\n", 2)[1]);
    }
  }

  private Response get(String path) throws IOException {
    return request("GET " + path, "", TOKEN);
  }

  private Response device(String route) throws IOException {
    return get("/api/devices/m%20%221%22/" + route);
  }

  private Response write(String point, String value) throws IOException {
    return request(
        "POST /api/devices/m%20%221%22/write",
        "{\"point\":\"" + point + "\",\"value\":" + value + "}", TOKEN, JSON);
  }

  @Test
  void aWriteWithAUnitOrAnIdIsHeldToIt() throws IOException {
    assertThat(write("limits/Export power", "2,\"unit\":\"W\""))
        .matches(refused -> refused.status == 409 && refused.body.contains("not-sent"));
    assertThat(write("limits/Export power", "2,\"unit\":\"kW\",\"id\":\"a\"").status)
        .isEqualTo(200);
    assertThat(write("limits/Export power", "3").status).isEqualTo(200);
    assertThat(write("limits/Export power", "2,\"unit\":\"kW\",\"id\":\"a\"").status)
        .isEqualTo(200);
    assertThat(write("limits/Export power", "4,\"id\":\"a\"").body)
        .contains("was used for another write");
    try (Device other = Ferrule.open(meter.uri())) {
      assertThat(other.read("limits/Export power").value().asDouble()).isEqualTo(3);
    }
  }

  @Test
  void givesLatestAndPastReadings() throws IOException {
    assertThat(device("readings").body)
        .startsWith(
            "[{\"point\":\"grid/Voltage L1\",\"value\":230.4,\"unit\":\"V\",\"quality\":\"good\",\"time\":\"");
    List<Value> past =
        await().until(() -> device("history?point=grid/Power").list(), all -> all.size() >= 10);
    assertThat(past).map(reading -> reading.asStruct().get("time").asText()).isSorted();
    String span =
        "&from=" + past.get(1).asStruct().get("time") + "&to=" + past.get(8).asStruct().get("time");
    assertThat(device("history?point=grid/Power" + span).list()).isEqualTo(past.subList(1, 9));
    assertThat(device("history?point=grid/Power&buckets=1" + span).list()).hasSizeBetween(2, 3);
  }

  @Test
  void describesPointsWithTheirLimitsAndChoices() throws IOException {
    assertThat(device("points").body)
        .containsPattern(
            "\"limits/Export power\"[^}]*\"min\":0.*?,\"max\":\\d[^}]*\"writable\":true")
        .containsPattern(
            "\"limits/Mode\"[^}]*\"choices\":\\[\"Off\",[^}]*\"kind\":\"gauge\",\"writable\":false");
  }

  @Test
  void refusesBadRequestsInWords() throws IOException {
    assertThat(device("history")).extracting(Response::status).isEqualTo(400);
    assertThat(device("history?point=x&from=yesterday").body).contains("2026-01-31T12:00:00Z");
    assertThat(get("/api/devices/nobody/readings").status).isEqualTo(404);
    assertThat(request("POST /api/decode", " ".repeat(256 * 1024 + 1), TOKEN, JSON).status)
        .isEqualTo(413);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "GET /nowhere | 404",
        "DELETE /api/devices | 405",
        "GET /api/devices/%zz/points | 400",
        "GET /api/../.. | 400",
        "GET /a b c | 400",
        "GET /api/devices/m%20%221%22/history?point=p&from=2026-13-01 | 400",
        "GET /api/devices/m%20%221%22/history?point=p&from=2026-01-01&zone=Mars | 400",
        "GET /api/devices/m%20%221%22/history?point=p&edges=perhaps | 400",
        "GET /api/devices/m%20%221%22/trace?for=1h | 400"
      })
  void everyErrorIsJson(String line, int status) throws IOException {
    Response response = request(line, "", TOKEN);
    assertThat(response.status).isEqualTo(status);
    assertThat(Json.parse(response.body).asStruct()).containsOnlyKeys("error");
  }

  @Test
  void aHeadPastTheLimitAndABodyThatBreaksOffGetJsonErrorsToo() throws IOException {
    assertThat(request("GET /healthz", "", "Padding: " + "x".repeat(9000)))
        .matches(response -> response.status == 431 && response.body.startsWith("{\"error\":"));
    try (Socket socket = connect()) {
      String head =
          "POST /api/decode HTTP/1.1\r\nHost: localhost\r\n"
              + TOKEN
              + "\r\n"
              + JSON
              + "\r\nContent-Length: 99\r\n\r\n{";
      socket.getOutputStream().write(head.getBytes(UTF_8));
      socket.shutdownOutput();
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 400")
          .contains("{\"error\":\"Not carried out: the body broke off");
    }
  }

  @Test
  void aTimeMayBeADateOrAsExtremeAsThereIs() throws IOException {
    await().until(() -> !device("history?point=grid/Power").list().isEmpty());
    for (String span :
        List.of(
            "from=2020-11-01&to=9999-01-01",
            "from=2020-11-01&to=9999-01-01&zone=Europe/Berlin",
            "from=2020-11-01T00:00:00Z&to=%2B999999999-01-01T00:00:00Z",
            "from=-999999999-01-01T00:00:00Z&to=%2B999999999-12-31T23:59:59Z")) {
      assertThat(device("history?point=grid/Power&buckets=1&" + span).list())
          .as(span)
          .hasSizeBetween(1, 2);
    }
    assertThat(device("history?point=grid/Power&from=9999-01-01").list()).isEmpty();
    assertThat(device("history?point=grid/Power&from=9999-01-01&edges=true").list()).hasSize(1);
  }

  @Test
  void anUnknownParameterIsServedAndNamedInAHeader() throws IOException {
    try (Socket socket = connect()) {
      String head =
          "GET /api/devices/m%20%221%22/history?point=p&every=1d&a%0D%0Ab=1 HTTP/1.0\r\nHost: localhost\r\n"
              + TOKEN
              + "\r\n\r\n";
      socket.getOutputStream().write(head.getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .contains(" 200 ", "Ferrule-Ignored-Parameters: every, a%0D%0Ab\r\n")
          .endsWith("[]");
    }
  }

  @Test
  void showsDiagnosticsForEachDevice() throws IOException {
    assertThat(get("/api/devices").list().get(0).asStruct())
        .containsKeys("retries", "garbled", "late", "line", "lineBusy");
    assertThat(get("/metrics").body)
        .contains(
            "ferrule_request_retries_total{device=",
            "ferrule_replies_garbled_total{device=",
            "ferrule_replies_late_total{device=",
            "ferrule_line_busy_ratio{device=");
  }

  @Test
  void aTraceGoesOnFromWhereItWasLeft() throws IOException {
    Value start = Json.parse(device("trace?for=0s").body).asStruct().get("next");
    await()
        .untilAsserted(
            () ->
                assertThat(device("trace?for=0s&after=" + start).body)
                    .contains("\"text\":\"> ", "\"text\":\"< ", "\"dropped\":0"));
  }

  @Test
  void aClientThatSendsALongBodyWholeStillGetsTheRefusal() throws IOException {
    String moreThanSocketsBuffer = " ".repeat(16 * 1024 * 1024);
    assertThat(request("POST /api/decode", moreThanSocketsBuffer, TOKEN, JSON).body)
        .contains("262144 bytes");
  }

  @Test
  void checksTokenHostAndOrigin() throws IOException {
    assertThat(request("GET /metrics", "").status).isEqualTo(401);
    assertThat(request("GET /api/devices", "", TOKEN + "x").status).isEqualTo(401);
    assertThat(request("GET /", "").status).isEqualTo(200);
    assertThat(request("GET /healthz", "", TOKEN, "Host: elsewhere.example").status).isEqualTo(403);
    assertThat(
            request(
                    "GET /healthz",
                    "",
                    TOKEN,
                    "Host: plant.example:81",
                    "Origin: http://plant.example:81")
                .status)
        .isEqualTo(200);
    assertThat(request("GET /healthz", "", TOKEN, "Origin: http://elsewhere.example").status)
        .isEqualTo(403);
    assertThat(
            request("POST /api/devices/m%20%221%22/write", "{}", TOKEN, "Content-Type: text/plain")
                .status)
        .isEqualTo(415);
    assertThatThrownBy(
            () -> start("devices: [{name: a, uri: '" + meter.uri() + "'}]\nhttp: {bind: 0.0.0.0}"))
        .hasMessageStartingWith("g.yaml:2:14:")
        .hasMessageContaining("needs a token");
  }

  @Test
  void writesOnlyWhatIsListedAndLogsEachRequest() throws IOException {
    assertThat(write("limits/Export power", "3.46"))
        .isEqualTo(
            new Response(
                200, "{\"point\":\"limits/Export power\",\"value\":3.5,\"outcome\":\"written\"}"));
    assertThat(write("limits/Export power", "99").status).isEqualTo(400);
    assertThat(write("limits/Mode", "\"Off\"").status).isEqualTo(403);
    assertThat(write("hr:0", "1").status).isEqualTo(403);
    assertThat(log.lines())
        .hasSize(4)
        .first()
        .isEqualTo("INFO write m \"1\" 'limits/Export power' = 3.5 from HTTP 127.0.0.1: written.");
    try (Device direct = Ferrule.open(meter.uri())) {
      assertThat(direct.read("hr:0#2").value()).hasToString("[35,1]");
    }
  }

  @Test
  void aWriteThatAsksForMoreThanIsOfferedIsNotCarriedOut() throws IOException {
    assertThat(write("limits/Export power", "1,\"dryRun\":true").status).isEqualTo(400);
    assertThat(
            gateway
                .fleet()
                .devices()
                .get(0)
                .diagnostics()
                .join()
                .orElseThrow()
                .statistics()
                .writes())
        .isZero();
  }

  @Test
  void textStaysTextInCsv() throws IOException {
    write("utf8(hr:100#4)", "\"=A1,B2\"");
    await()
        .untilAsserted(
            () ->
                assertThat(device("readings?format=csv").body)
                    .contains(
                        "\"m \"\"1\"\"\",utf8(hr:100#4),\"'=A1,B2\",,good,",
                        ",grid/Power,-4200.0,W,"));
  }

  @Test
  void aValueThatIsNotGoodLeavesTheMetrics() throws IOException {
    assertThat(get("/metrics").body)
        .contains(
            "ferrule_value{device=\"m \\\"1\\\"\",point=\"grid/Voltage L1\",unit=\"V\"} 230.4\n",
            "ferrule_requests_total{",
            "ferrule_request_duration_seconds_sum{",
            "ferrule_missed_cycles_total{");
    meter.close();
    await()
        .untilAsserted(
            () ->
                assertThat(get("/metrics").body)
                    .doesNotContain("ferrule_value{")
                    .contains("ferrule_device_up{device=\"m \\\"1\\\"\"} 0.0"));
    assertThat(get("/healthz"))
        .matches(health -> health.status == 200 && health.body.contains("degraded"));
    assertThat(get("/api/devices").body).contains("\"state\":\"unreachable\"", "\"lastError\":");
  }
}
