package dev.ferrule.thingset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.SerialPair;
import dev.ferrule.thingset.internal.TypeNames;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both ends together. */
class ClientAndDeviceTest {
  private final Bench bench = new Bench();
  private final ThingSetServer.Builder node = ThingSetServer.builder();

  @ParameterizedTest
  @CsvSource({"output/, text", "output/, binary", "Meter/r, text", "Meter/r, binary"})
  void aReadOfManyPointsTakesFewRequests(String prefix, String mode) {
    IntStream.range(0, 100).forEach(i -> node.item(prefix + "V" + i, Type.INT32, i));
    node.start(bench.setup(""));
    Device device = bench.device("mode=" + mode);
    List<Point> points = device.points();
    device.read(points);
    long before = device.statistics().requests();

    assertThat(device.read(points))
        .map(reading -> (int) reading.value().asLong())
        .containsExactlyElementsOf(IntStream.range(0, 100).boxed().toList());
    assertThat(device.statistics().requests() - before).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({
    "0.2, text, output/Bat_V, conf/NumCells, pub/Serial_1s",
    "0.2, binary, output/Bat_V, conf/NumCells, pub/Serial_1s",
    "0.6, text, Bat/rVoltage_V, Bat/sNumCells, _Reporting/mLive_/sEnable",
    "0.6, binary, Bat/rVoltage_V, Bat/sNumCells, _Reporting/mLive_/sEnable"
  })
  void aWatchTakesReportsWhileTheyComeAndPollsOtherwise(
      String version, String mode, String reported, String polled, String toggle) {
    bench.simulate("version=" + version);
    Device device = bench.device("mode=" + mode);
    List<String> heard = new ArrayList<>();
    device.write(toggle, true);
    device.watch(
        device.select(reported, polled),
        Duration.ofSeconds(1),
        readings ->
            heard.add(
                readings.stream()
                    .filter(Reading::isGood)
                    .map(one -> one.point().name())
                    .toList()
                    .toString()));
    bench.pass(3500);
    heard.clear();
    long before = device.statistics().requests();

    bench.pass(5000);
    assertThat(heard).hasSize(10).containsOnly("[" + reported + "]", "[" + polled + "]");
    assertThat(device.statistics().requests() - before).isEqualTo(5);

    device.write(toggle, false);
    bench.pass(3000);
    assertThat(heard).last().isEqualTo(List.of(reported, polled).toString());
  }

  @ParameterizedTest
  @CsvSource({
    "0.2, text, cal/ShuntGain", "0.2, binary, cal/ShuntGain",
    "0.6, text, Bat/pShuntGain", "0.6, binary, Bat/pShuntGain"
  })
  void aLoginOpensProtectedItemsAndOutlivesARestart(String version, String mode, String gain) {
    Simulator first = bench.simulate("version=" + version);
    ThingSetClient client = bench.client("mode=" + mode);
    Device device = client.device();
    assertThat(device.read(gain).quality()).isEqualTo(Quality.REJECTED);

    client.logIn("makerpass");
    assertThat(device.points()).map(Point::name).contains(gain);
    first.close();
    bench.pass(10);
    bench.simulate("version=" + version);
    assertThat(device.read(gain).value()).hasToString("1.025");

    client.logIn("");
    assertThat(device.read(gain).quality()).isEqualTo(Quality.REJECTED);
  }

  @ParameterizedTest
  @CsvSource({"0.2, text", "0.2, binary", "0.6, text", "0.6, binary"})
  void noTraceShowsAPassword(String version, String mode) {
    List<String> lines = new ArrayList<>();
    Setup plain = bench.setup("password=s3cret&version=" + version + "&mode=" + mode);
    Setup traced = new Setup(plain.uri(), bench.network, new Trace(lines::add));
    Drivers.simulate(traced);

    assertThat(ThingSetClient.open(traced).device().points())
        .anyMatch(point -> point.name().endsWith("Gain"));
    assertThat(lines)
        .isNotEmpty()
        .noneMatch(line -> line.contains("s3cret") || line.contains("73 33 63"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mode=text", "mode=binary", "crc=true"})
  void everyTypeSurvivesAWrite(String options) {
    Map<Type, Object> values =
        Map.of(
            Type.BOOL,
            true,
            new Type.Int(64, false),
            new BigInteger("18446744073709551615"),
            Type.INT64,
            Long.MIN_VALUE,
            Type.FLOAT32,
            1.1e-9f,
            Type.FLOAT64,
            1234567.89,
            Type.TEXT,
            "2\" Süd\n\\ 🔋",
            Type.BYTES,
            new byte[] {10, 13, -1},
            new Type.Array(Type.INT16, Type.Array.VARIABLE),
            List.of(-1, 10));
    Map<Type, ThingSetItem> items = new HashMap<>();
    Function<Type, String> path = type -> "Types/w" + TypeNames.of(type).replace("[]", "s");
    values
        .keySet()
        .forEach(
            type ->
                items.put(
                    type,
                    node.item(
                        path.apply(type), type, "00".substring(type.equals(Type.BYTES) ? 0 : 1))));
    node.start(bench.setup(options));
    Device device = bench.device(options);

    values.forEach(
        (type, value) -> {
          device.write(path.apply(type), value);
          assertThat(items.get(type).value()).isEqualTo(Value.from(value));
          assertThat(device.read(path.apply(type)).value()).isEqualTo(Value.from(value));
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "binary"})
  void editsSubsetsDesiresAndReadsRecords(String mode) {
    bench.simulate("version=0.6");
    ThingSetClient client = bench.client("mode=" + mode);

    client.create("mLive_", "Bat/rCurrent_A");
    client.delete("mLive_", "t_s");
    client.desire("Load", Map.of("wEnable", false));

    assertThat(client.get("mLive_").orElseThrow())
        .hasToString("[\"Bat/rVoltage_V\",\"Load/rPower_W\",\"Bat/rCurrent_A\"]");
    assertThat(client.get("Load/wEnable")).contains(Value.of(false));
    assertThat(client.device().read("ErrorMemory_100").value().asList())
        .hasSize(2)
        .last()
        .isEqualTo(client.device().read("ErrorMemory_100/1").value());
  }

  @Test
  void readsLogsAndAnyCategoryInBinaryMode() {
    bench.simulate("");
    ThingSetClient client = bench.client("mode=binary");

    assertThat(client.device().read("log/daily").value().asList()).hasSize(34);
    assertThat(client.list("any")).contains("Bat_V", "NumCells").doesNotContain("ShuntGain");
    assertThat(client.fetch("any", List.of("Ambient_degC", "NumCells")))
        .containsExactly(Optional.of(Value.of(22)), Optional.of(Value.of(4)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "binary"})
  void reachesTheNodesBehindAGateway(String mode) {
    node.item("cName", Type.TEXT, "gateway");
    ThingSetItem enable = node.item("/A1/Load/wEnable", Type.BOOL, true);
    node.item("/B2/rLevel_pct", Type.INT16, 7);
    node.start(bench.setup(""));
    ThingSetClient gateway = bench.client("mode=" + mode);
    Device behind = bench.device("node=A1&mode=" + mode);

    assertThat(bench.terminal().ask("?/ null")).isEqualTo(":85/ [\"A1\",\"B2\"]");
    assertThat(bench.terminal().ask("?/A1/Load")).isEqualTo(":85/A1 {\"wEnable\":true}");
    assertThat(gateway.list("/")).containsExactly("A1", "B2");
    assertThat(gateway.device().read("/B2/rLevel_pct")).hasToString("/B2/rLevel_pct = 7 %");
    assertThat(behind.points()).map(Point::name).containsExactly("Load/wEnable");
    behind.write("Load/wEnable", false);
    assertThat(enable.value()).isEqualTo(Value.of(false));
    assertThat(bench.device("node=C3&mode=" + mode).read("rX").quality())
        .isEqualTo(Quality.UNREACHABLE);
  }

  @Interop
  @ParameterizedTest
  @CsvSource({"0.2, binary, output/Bat_V, 14.2", "0.6, text, Bat/rVoltage_V, 12.9"})
  void worksOnASerialLine(
      String version, String mode, String point, String value, @TempDir Path folder) {
    try (SerialPair pair = SerialPair.in(folder);
        Simulator simulator = Ferrule.simulate("thingset://" + pair.far() + "?version=" + version);
        Device device = Ferrule.open("thingset://" + pair.near() + "?timeout=20s&mode=" + mode)) {
      assertThat(device.read(point).value()).as(simulator.uri()).hasToString(value);
    }
  }
}
