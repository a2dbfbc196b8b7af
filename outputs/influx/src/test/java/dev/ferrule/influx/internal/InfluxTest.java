package dev.ferrule.influx.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.history.internal.StoredReading;
import dev.ferrule.output.internal.OutputConfig;
import dev.ferrule.output.internal.OutputSection;
import dev.ferrule.output.internal.Receipt;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InfluxTest {
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final Set<String> stored = ConcurrentHashMap.newKeySet();
  private final List<String> answerHeaders = new CopyOnWriteArrayList<>();
  private HttpServer server;

  @AfterEach
  void stop() {
    if (server != null) {
      server.stop(0);
    }
  }

  /** {@code answer} gives a status and a text for the lines of a request. */
  private InfluxDestination serve(String keys, Function<List<String>, String> answer)
      throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(
              exchange.getRequestURI()
                  + " "
                  + exchange.getRequestHeaders().getFirst("Authorization"));
          List<String> lines =
              new String(new GZIPInputStream(exchange.getRequestBody()).readAllBytes(), UTF_8)
                  .lines()
                  .toList();
          String said = answer.apply(lines);
          if (said.startsWith("200")) {
            stored.addAll(lines);
          }
          answerHeaders.forEach(name -> exchange.getResponseHeaders().add(name, "x"));
          exchange.sendResponseHeaders(Integer.parseInt(said.substring(0, 3)), 0);
          exchange.getResponseBody().write(said.substring(3).getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    return new InfluxDestination(
        config("url: 'http://127.0.0.1:" + server.getAddress().getPort() + "/', " + keys));
  }

  private static InfluxConfig config(String keys) {
    Problems problems = new Problems();
    InfluxOutputType type = new InfluxOutputType();
    YamlNode yaml = YamlNode.parse(SourceFile.of("f", "{" + keys + "}"), problems);
    Optional<OutputConfig> config =
        type.read(
            new OutputSection(
                yaml.mapping(type.keys(), key -> false),
                new Settings(Path.of(""), name -> null),
                Map.of()));
    problems.throwIfErrors();
    return (InfluxConfig) config.orElseThrow();
  }

  private static List<Receipt> send(InfluxDestination destination, int count) throws Exception {
    Point point = new Point("p", Type.INT32, Access.READ);
    List<StoredReading> batch =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new StoredReading(
                        i, "d", Reading.good(point, Instant.ofEpochSecond(i), Value.of(i))))
            .toList();
    return destination.send(batch).stream().map(CompletableFuture::join).toList();
  }

  private static String line(String device, String point, String unit, Object value) {
    Reading reading =
        Reading.good(
            new Point(point, Type.ANY, unit, Access.READ, ""),
            Instant.ofEpochSecond(1, 5),
            Value.from(value));
    return LineProtocol.of(List.of(new StoredReading(1, device, reading)), true);
  }

  @Test
  void eachKindOfValueHasFieldsOfOneType() {
    assertThat(
            Stream.of(
                    230.1f,
                    -7,
                    true,
                    Double.NaN,
                    new BigInteger("18446744073709551615"),
                    List.of(1, "a"))
                .map(value -> line("d", "p", "", value)))
        .map(
            line ->
                line.replace("ferrule,device=d,point=p ", "")
                    .replace(",quality=\"good\" 1000000005\n", ""))
        .containsExactly(
            "value=230.1",
            "value=-7,integer=-7i",
            "value=1",
            "text=\"NaN\"",
            "value=18446744073709551615,text=\"18446744073709551615\"",
            "text=\"[1,\\\"a\\\"]\"");
  }

  @Test
  void namesAndTextStayText() {
    assertThat(line("a b,c=d", "x\\\ny", "%", "say \"hi\"\\\nevil v=1"))
        .isEqualTo(
            "ferrule,device=a\\ b\\,c\\=d,point=x%5C%0Ay,unit=% text=\"say \\\"hi\\\"\\\\\\nevil v=1\",quality=\"good\" 1000000005\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          database: a&b, username: u, password: p | /write?precision=n&db=a%26b Basic dTpw
          org: o, bucket: b c, token: t | /api/v2/write?precision=ns&org=o&bucket=b+c Token t
          """)
  void speaksBothApis(String keys, String request) throws Exception {
    assertThat(send(serve(keys, lines -> "200"), 3)).containsOnly(Receipt.TAKEN);
    assertThat(requests).containsExactly(request);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          X-Influxdb-Version X-Server-Hostname                  | value=1
          X-Influxdb-Version X-Influxdb-Build                   | value=1,quality="good"
          X-Influxdb-Version X-Influxdb-Build X-Server-Hostname | value=1,quality="good"
          X-Server-Hostname                                     | value=1,quality="good"
          """)
  void onlyVictoriaMetricsIsSparedTheQualityOfAGoodReading(String headers, String fields)
      throws Exception {
    answerHeaders.addAll(List.of(headers.split(" ")));
    InfluxDestination destination = serve("database: d", lines -> "200");
    send(destination, 1);
    stored.clear();
    Point point = new Point("p", Type.BOOL, Access.READ);

    destination.send(
        List.of(
            new StoredReading(1, "d", Reading.good(point, Instant.EPOCH, Value.of(true))),
            new StoredReading(
                2, "d", Reading.without(point, Instant.EPOCH, Quality.UNREACHABLE, "no answer"))));

    assertThat(stored)
        .containsExactlyInAnyOrder(
            "ferrule,device=d,point=p " + fields + " 0",
            "ferrule,device=d,point=p quality=\"unreachable\" 0");
  }

  @Test
  void aBacklogHasReceiptsInOrderUpToTheFirstRequestThatFails() throws Exception {
    InfluxDestination destination =
        serve("database: d", lines -> lines.get(0).contains("value=15000,") ? "503" : "200");
    List<Receipt> receipts = send(destination, 32_000);
    assertThat(receipts.subList(0, 15_000)).containsOnly(Receipt.TAKEN);
    assertThat(receipts.subList(15_000, receipts.size()))
        .isNotEmpty()
        .hasOnlyElementsOfType(Receipt.Keep.class);
    assertThat(stored).hasSizeBetween(15_000, 20_000);
  }

  @Test
  void aLineThatIsRefusedForGoodIsPassedOverAndTheRestGoesOn() throws Exception {
    List<Receipt> receipts =
        send(
            serve(
                "database: d",
                lines ->
                    lines.size() > 40
                        ? "413"
                        : lines.toString().contains("value=17,")
                            ? "400 partial write: field type conflict dropped=1"
                            : "200"),
            100);

    assertThat(receipts.get(17)).isInstanceOf(Receipt.Refused.class);
    assertThat(receipts).filteredOn(Receipt.TAKEN::equals).hasSize(99);
    assertThat(stored).hasSize(99);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "400 Please specify either orgID or org",
        "401 unauthorized",
        "404 database not found",
        "429",
        "503",
        "302"
      })
  void whatCanBeMendedCostsNoReading(String answer) throws Exception {
    assertThat(send(serve("database: d", lines -> answer), 9))
        .hasOnlyElementsOfType(Receipt.Keep.class);
    assertThat(requests).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          url: "http://h" | Give either 'database'
          url: "http://h/write?db=x", database: x | Give only the server
          url: "http://u:p@h", database: x | Give the login as token
          url: "http://h", database: x, org: o | This goes with 'bucket'
          """)
  void aMistakeSaysWhatToDo(String keys, String advice) {
    assertThatThrownBy(() -> config(keys)).hasMessageContaining(advice);
  }
}
