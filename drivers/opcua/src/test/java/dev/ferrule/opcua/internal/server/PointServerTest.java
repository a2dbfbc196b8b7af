package dev.ferrule.opcua.internal.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ferrule.core.Access;
import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.opcua.internal.Certificates;
import dev.ferrule.opcua.internal.Credentials;
import dev.ferrule.opcua.internal.OpcUaOptions.Security;
import dev.ferrule.opcua.internal.Trust;
import dev.ferrule.testkit.RecordedLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Both ends, on loopback. */
class PointServerTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final Instant TIME = Instant.parse("2020-01-02T03:04:05.678Z");

  @TempDir static Path folder;
  private static final RecordedLog LOG = new RecordedLog();
  private static Credentials own;
  private static PointServer server;

  private record Memory(String name, Map<String, Reading> readings) implements PointSource {
    @Override
    public List<Point> points() {
      return readings.values().stream().map(Reading::point).toList();
    }

    @Override
    public boolean isWritable(Point point) {
      return true;
    }

    @Override
    public Optional<Reading> latest(String point) {
      return Optional.of(readings.get(point));
    }

    @Override
    public CompletableFuture<StatusCode> write(
        String name, Value value, String origin, Duration within) {
      Point point = readings.get(name).point();
      readings.put(name, Reading.good(point, TIME, TypeCheck.conform(value, point.type())));
      return completedFuture(StatusCode.GOOD);
    }
  }

  @BeforeAll
  static void start() {
    own = Credentials.keptIn(folder.resolve("server"), "server", List.of("127.0.0.1"));
    server =
        new PointServer(
            new ServerSettings(
                new Endpoint.Tcp("127.0.0.1", 0),
                "",
                List.of("127.0.0.1"),
                Set.of(Security.NONE, Security.ENCRYPT),
                Optional.of(own),
                new Trust(Set.of(), List.of(), Optional.of(folder.resolve("server"))),
                List.of(
                    new ServerSettings.User("boss", "1", false),
                    new ServerSettings.User("guest", "2", true))),
            LOG);
    server.listen();
    serve("plain", Type.INT32, Value.of(1), Stream.of("x"));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static Memory serve(String name, Type type, Value value, Stream<String> points) {
    Memory source = new Memory(name, new LinkedHashMap<>());
    points.forEach(
        point ->
            source.readings.put(
                point, Reading.good(new Point(point, type, Access.READ_WRITE), TIME, value)));
    server.put(source);
    return source;
  }

  private static Device open(String options) {
    return Ferrule.open(
        server.url() + "?timeout=60s&pki=" + folder.resolve("client") + "&" + options);
  }

  private static Device open() {
    return open("security=none&user=boss&password=1");
  }

  static Stream<Object[]> types() {
    Type.Struct pair = new Type.Struct(Map.of("a", Type.INT16));
    return Stream.of(
        new Object[] {new Type.Int(3, false), "7", "uint8", "7"},
        new Object[] {new Type.Int(24, true), "-8388608", "int32", "-8388608"},
        new Object[] {
          new Type.Int(64, false), "18446744073709551615", "uint64", "18446744073709551615"
        },
        new Object[] {Type.FLOAT32, "14.2", "float32", "14.2"},
        new Object[] {Type.BYTES, "00ff", "bytes", "00ff"},
        new Object[] {Type.DURATION, "PT1.0005S", "float64", "1000.5"},
        new Object[] {Type.Time.INSTANT, "2001-02-03T04:05:06Z", "instant", "2001-02-03T04:05:06Z"},
        new Object[] {Type.Time.DATE_TIME, "2001-02-03T04:05:00", "text", "2001-02-03T04:05:00"},
        new Object[] {pair, "{\"a\":1}", "text", "{\"a\":1}"},
        new Object[] {new Type.Array(Type.BOOL, Type.Array.VARIABLE), "[]", "bool[]", "[]"},
        new Object[] {
          new Type.Array(new Type.Array(Type.TEXT, 1), 2),
          "[[\"a\"],[\"b\"]]",
          "text[2][1]",
          "[[\"a\"],[\"b\"]]"
        },
        new Object[] {Type.ANY, "[1,2]", "any", "[1,2]"});
  }

  @ParameterizedTest
  @MethodSource("types")
  void eachTypeIsShownAndWrittenBackUnchanged(
      Type type, String text, String shownType, String shownValue) {
    Value value = Value.parse(type, text);
    Memory source = serve("typed", type, value, Stream.of("x"));
    try (Device device = open()) {
      Reading reading = device.read("typed/x");
      assertThat(reading.point().type()).hasToString(shownType);
      assertThat(reading.value()).hasToString(shownValue);
      assertThat(reading.time()).isEqualTo(TIME);

      device.write("typed/x", reading.value());
      assertThat(source.readings.get("x").value()).isEqualTo(value);
    }
  }

  @Test
  void aValueBeyondItsTypeIsBadAndNotWrappedRound() {
    serve("wide", Type.INT16, Value.of(70_000), Stream.of("x"));
    try (Device device = open()) {
      assertThat(device.read("wide/x").quality()).isEqualTo(Quality.INVALID);
    }
  }

  @Test
  void oddNamesHavePathsThatFindThemAgain() {
    serve(
        "odd",
        Type.BOOL,
        Value.of(true),
        Stream.of("/osc/sin", "a", "a/b", "5*2", "50%41", "i=5", "x#EURange"));
    try (Device device = open()) {
      List<String> names = device.select("odd/**").stream().map(Point::name).toList();
      assertThat(names)
          .containsExactly(
              "odd/osc/sin",
              "odd/a",
              "odd/a/b",
              "odd/5%2A2",
              "odd/50%2541",
              "odd/i%3D5",
              "odd/x#EURange");
      try (Device fresh = open()) {
        assertThat(names).allMatch(name -> fresh.read(name).isGood());
        assertThat(fresh.read("ns=2;s=odd//osc/sin").isGood()).isTrue();
      }
    }
  }

  @Test
  void aPathThatFitsTwoNodesNamesNeither() {
    serve("twins", Type.BOOL, Value.of(true), Stream.of("a/b", "a//b"));
    try (Device device = open()) {
      assertThatThrownBy(() -> device.point("twins/a/b"))
          .hasMessageContaining(
              "Several nodes have the path 'twins/a/b': nsu=urn:ferrule:points;s=twins/a/b, nsu=");
    }
  }

  @Test
  void onePointAmongAHundredThousandTakesAFewRequests() {
    serve(
        "huge",
        Type.INT32,
        Value.of(5),
        IntStream.range(0, 100_000).mapToObj(i -> "f" + i / 2500 + "/v" + i));
    try (Device device = open()) {
      assertThat(device.read("huge/f39/v99999").value()).isEqualTo(Value.of(5));
      assertThatThrownBy(() -> device.read("huge/f0/v1x"))
          .hasMessageContaining("Did you mean 'huge/f0/v1");
      assertThat(device.statistics().requests()).isLessThan(25);

      assertThat(device.select("huge/f7/*")).hasSize(2500).doesNotHaveDuplicates();
      assertThat(device.statistics().requests()).isLessThan(70);
      // More folders with a second page than the server has continuation points.
      assertThat(device.select("huge/f*/v*999")).hasSize(100);
    } finally {
      server.remove("huge");
    }
  }

  @Test
  void readsTheStandardsNestedStructures() {
    try (Device device = open()) {
      Map<String, Value> status = device.read("Server/ServerStatus").value().asStruct();
      assertThat(status.get("State")).hasToString("Running");
      assertThat(status.get("BuildInfo").asStruct())
          .containsEntry("ProductName", Value.of("Ferrule"));
    }
  }

  @Test
  void aLoginIsNeededAndDecidesWhoWrites() {
    try (Device nobody = open("security=none");
        Device wrong = open("security=none&user=boss&password=2");
        Device guest = open("security=none&user=guest&password=2")) {
      assertThat(nobody.read("plain/x").reason()).contains("wants a login");
      assertThat(wrong.read("plain/x").reason()).contains("Check the user and the password");
      assertThat(LOG.lines())
          .contains("WARN refused the login of 'boss' from 127.0.0.1: wrong name or password.");
      assertThat(guest.point("plain/x").access()).isEqualTo(Access.READ);

      Write regardless =
          new Write(new Point("plain/x", Type.INT32, Access.READ_WRITE), Value.of(2));
      assertThat(
              guest.write(List.of(regardless), WriteOptions.DEFAULT).get(0).error().orElseThrow())
          .hasMessageContaining("Bad_UserAccessDenied");
      assertThat(guest.read("plain/x").value()).isEqualTo(Value.of(1));
    }
  }

  @Test
  void theStepsThatBothEndsGiveMakeThemTrustEachOther() throws IOException {
    String login = "user=boss&password=1&";
    String step;
    try (Device device = open(login)) {
      step = device.read("plain/x").reason().replaceFirst(".*add this option to the URI: ", "");
    }
    assertThat(step).isEqualTo("trust=" + Certificates.fingerprint(own.certificate()));
    try (Device impostor = open(login + "trust=" + "00".repeat(32))) {
      assertThat(impostor.read("plain/x").reason()).contains("it has changed");
    }
    try (Device device = open(login + step)) {
      assertThat(device.read("plain/x").reason()).contains("does not trust this client");
      Matcher move =
          Pattern.compile("move (\\S+) into (\\S+)\\.").matcher(String.join("\n", LOG.lines()));
      assertThat(move.find()).isTrue();
      Files.move(Path.of(move.group(1)), Path.of(move.group(2), "client.der"));

      await().atMost(PATIENCE).until(() -> device.read("plain/x").isGood());
    }
    assertThat(Credentials.keptIn(folder.resolve("server"), "server", List.of())).isEqualTo(own);
    assertThat(Files.getPosixFilePermissions(folder.resolve("server/private.pem")).toString())
        .doesNotContain("GROUP", "OTHERS");
  }

  @Test
  void aSlowSamplerStillGetsTheLastValue() {
    Memory source = serve("fast", Type.INT32, Value.of(0), Stream.of("x"));
    List<Long> seen = new CopyOnWriteArrayList<>();
    try (Device device = open()) {
      device.watch(
          device.select("fast/x"),
          Duration.ofSeconds(1),
          readings -> seen.add(readings.get(0).value().asLong()));
      await().atMost(PATIENCE).until(() -> !seen.isEmpty());
      for (int i = 1; i <= 1000; i++) {
        server.publish("fast", List.of(Reading.good(source.points().get(0), TIME, Value.of(i))));
      }
      await().atMost(PATIENCE).until(() -> seen.contains(1000L));
      assertThat(seen).hasSizeLessThan(8).isSorted();
    }
  }
}
