package dev.ferrule.thingset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.testkit.Interop;
import dev.ferrule.thingset.internal.Options;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.V02Request;
import dev.ferrule.thingset.internal.frames.ReplyReader;
import dev.ferrule.thingset.internal.frames.RequestReader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Our client is given what the real library sent. */
@Interop
class ClientAgainstRecordingsTest {
  /** The one reply that holds no value that can be trusted: its quote is not escaped. */
  private static final String BROKEN_JSON = ":0 Success. \"2\" Süd\"";

  private final Bench bench = new Bench();

  @ParameterizedTest
  @CsvSource({"0.2, 153", "0.6, 202"})
  void understandsEveryReplyAsItArrivesByteByByte(String number, int count) {
    List<Recording.Line> answered =
        Recording.of(number).lines().stream().filter(line -> !line.response().isEmpty()).toList();

    assertThat(answered)
        .hasSize(count)
        .allSatisfy(
            line -> {
              ReplyReader.Whole whole = read(number, line);
              Data payload = whole.message().payload();
              assertThat(payload instanceof Data.Unreadable)
                  .isEqualTo(line.response().equals(BROKEN_JSON));
              assertThat(whole.message() instanceof Report).isEqualTo(line.request().isEmpty());
              if (!(payload instanceof Data.Unreadable)) {
                // Whatever was misread would be written differently.
                assertThat(plain(Bench.spelled(whole.framing().encode(whole.message()))))
                    .isEqualTo(plain(line.response()));
              }
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "binary"})
  void browsesAndReadsTheEarlyDevice(String mode) {
    replay("0.2", mode.equals("text") ? ":34 Data object not found." : "0xa2");
    Device device = bench.device("mode=" + mode);

    assertThat(device.points()).map(Point::name).containsExactlyElementsOf(itemsOf("0.2"));
    assertThat(device.point("output/Ambient_degC").unit()).isEqualTo("°C");
    assertThat(
            device.read(
                device.select(
                    "output/Bat_V", "output/Ambient_degC", "rec/Energy_Ws", "conf/Offset_Ws")))
        .map(reading -> reading.value().toString())
        .containsExactly("14.2", "22", "10000000000", "-5000000000");
    assertThat(device.read("output/Cells_V").value()).hasToString("[3.55,3.5,3.6,3.55]");
    assertThat(device.call(mode.equals("text") ? "Bootloader" : "224")).isEmpty();
  }

  @Test
  void browsesReadsAndCallsTheLatestDevice() {
    replay("0.6", ":A4");
    ThingSetClient client = bench.client("password=mypass");
    Device device = client.device();

    assertThat(device.points()).map(Point::name).containsExactlyElementsOf(itemsOf("0.6"));
    assertThat(
            device.read(
                device.select(
                    "Bat/rCurrent_A", "Bat/rVoltage_V", "Types/wDecFrac", "ErrorMemory_100")))
        .map(reading -> reading.value().toString())
        .containsExactly(
            "-3.14",
            "12.9",
            "-3.25",
            "[{\"t_s\":460677000,\"rErrorFlags\":4},{\"t_s\":460671000,\"rErrorFlags\":256}]");
    assertThat(device.read(device.select("Types/wU64", "Types/wI64")))
        .map(reading -> reading.value().toString())
        .containsExactly("18446744073709551615", "-9223372036854775808");
    assertThat(device.read("Types/rInvalid").quality()).isEqualTo(Quality.UNAVAILABLE);
    assertThat(device.call("Device/xAdd", "2", "-5")).contains(Value.of(-3));
    client.create("mLive_", "Bat/rCurrent_A");
    client.delete("mLive_", "Load/rPower_W");
    assertThatThrownBy(() -> client.logIn("wrong")).hasMessageContaining("password is wrong");
  }

  @Test
  void noticesWhatTheLibraryDoesToAWrite() {
    Bench.Script script = replay("0.6", ":A4");
    script.on("?Types/wString", ":85 \"ab Süd\"");
    Device device = bench.device("");

    assertThatThrownBy(() -> device.write("Types/wU8", 300)).hasMessageContaining("now holds '44'");
    assertThatThrownBy(() -> device.write("Types/wString", "ab")).hasMessageContaining("ab Süd");
    assertThatThrownBy(() -> device.write("Types/wI32", "abc")).isInstanceOf(UsageException.class);
    assertThat(script.requests).noneMatch(request -> request.contains("abc"));
  }

  @Test
  void placesEveryRecordedReport() {
    assertThat(reports("0.2", "text", Map.of()))
        .containsExactly(
            "{input/EnableSwitch=false, output/Bat_V=14.2, output/Ambient_degC=22, output/Cells_V=[3.55,3.5,3.6,3.55]}",
            "{output/Bat_V=14.2, output/Ambient_degC=22}",
            "{output/Bat_V=14.2}");
    assertThat(reports("0.2", "binary", Map.of()))
        .containsExactly(
            "{output/Bat_V=14.2, output/Ambient_degC=22}",
            "{input/EnableSwitch=true, output/Bat_V=14.2, output/Ambient_degC=22, output/Cells_V=[3.55,3.5,3.6,3.55]}",
            "{output/Bat_V=14.2}");
    assertThat(reports("0.6", "text", Map.of()))
        .containsExactly(
            "{t_s=460677700, Bat/rVoltage_V=12.9, Load/rPower_W=137}",
            "{t_s=460677700, Bat/rVoltage_V=12.9, Bat/rCurrent_A=-3.14}",
            "{t_s=460677700, Device/rErrorFlags=0}",
            "{Load/wEnable=false, Load/rPower_W=137}",
            "{ErrorMemory_100/1/t_s=460671000, ErrorMemory_100/1/rErrorFlags=256}",
            "{Bat/rVoltage_V=12.9}");
    // These look-ups are not in the recording. The report of one record by id is left out.
    String members = paths("t_s", "Bat/rVoltage_V", "Bat/rCurrent_A", "Load/rPower_W");
    Map<String, String> lookUps =
        Map.of(
            "0x05178410184018411861", members,
            "0x01666d4c6976655f", members,
            "0x05178218601861", paths("Load/wEnable", "Load/rPower_W"));
    String live = "{t_s=460677700, Bat/rVoltage_V=12.9, Bat/rCurrent_A=-3.14, Load/rPower_W=137}";
    String load = "{Load/wEnable=false, Load/rPower_W=137}";
    assertThat(reports("0.6", "binary", lookUps)).containsExactly(live, live, load, load);
  }

  private static List<String> reports(String version, String mode, Map<String, String> lookUps) {
    ClientAgainstRecordingsTest test = new ClientAgainstRecordingsTest();
    Bench.Script script = test.replay(version, "");
    lookUps.forEach(script::on);
    List<String> heard = new ArrayList<>();
    test.bench.client("mode=" + mode).watchReports(values -> heard.add(values.toString()));
    test.bench.pass(10);
    for (Recording.Line line : Recording.of(version).lines()) {
      if (line.request().isEmpty() && line.isBinary() == mode.equals("binary")) {
        script.say(line.response());
        test.bench.pass(10);
      }
    }
    return heard;
  }

  private static String paths(String... paths) {
    return Arrays.stream(paths)
        .map(
            path ->
                "%02x".formatted(0x60 + path.length())
                    + HexFormat.of().formatHex(path.getBytes(UTF_8)))
        .collect(Collectors.joining("", "0x85f68" + paths.length, ""));
  }

  /** A device that gives each recorded request its first recorded reply. */
  private Bench.Script replay(String version, String otherwise) {
    Bench.Script script = bench.script();
    script.otherwise = otherwise;
    List<Recording.Line> lines = new ArrayList<>(Recording.of(version).lines());
    Collections.reverse(lines);
    lines.forEach(line -> script.on(line.request().replace(", ", ","), line.response()));
    return script;
  }

  private static List<String> itemsOf(String version) {
    List<Map<String, Value>> objects =
        Recording.of(version).device().get("objects").asList().stream()
            .map(Value::asStruct)
            .filter(object -> object.containsKey("value"))
            .toList();
    if (version.equals("0.6")) {
      return objects.stream()
          .map(object -> object.get("path").asText())
          .filter(path -> !path.startsWith("_"))
          .toList();
    }
    return Stream.of("info", "conf", "input", "output", "rec", "cal")
        .flatMap(
            category ->
                objects.stream()
                    .filter(object -> object.get("category").asText().equals(category))
                    .map(object -> category + "/" + object.get("name")))
        .toList();
  }

  private static ReplyReader.Whole read(String number, Recording.Line line) {
    Options options =
        Options.in(
            DeviceUri.parse(
                Bench.URI + "?version=" + number + (line.isBinary() ? "&mode=binary" : "")));
    ReplyReader reader = new ReplyReader(options);
    boolean dataDue = options.version().isV02() && yieldsData(line.request());
    Inbox inbox = new Inbox();
    ReplyReader.Piece piece = null;
    for (byte next : Bench.bytes(line.response())) {
      assertThat(piece).as("before the end of %s", line.response()).isNull();
      inbox.append(new byte[] {next});
      piece = reader.next(inbox, options.version(), dataDue);
    }
    assertThat(piece).as(line.response()).isInstanceOf(ReplyReader.Whole.class);
    return (ReplyReader.Whole) piece;
  }

  private static boolean yieldsData(String request) {
    Inbox inbox = new Inbox();
    inbox.append(Bench.bytes(request));
    RequestReader.Arrival arrival = new RequestReader(Version.V0_2, false).next(inbox);
    return arrival != null && arrival.message() instanceof V02Request v02 && v02.yieldsData();
  }

  /** Without a status's wording, with empty listings mended and decimal fractions written out. */
  private static String plain(String response) {
    String mended =
        response
            .replaceFirst("^(:\\d+) [A-Za-z ]+\\.", "$1.")
            .replace(":0. ]", ":0. []")
            .replace(":0. }", ":0. {}");
    return Pattern.compile("\\b\\d+e-\\d\\b")
        .matcher(mended)
        .replaceAll(fraction -> new BigDecimal(fraction.group()).toPlainString());
  }
}
