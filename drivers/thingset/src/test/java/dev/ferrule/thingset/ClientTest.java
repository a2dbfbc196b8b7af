package dev.ferrule.thingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Access;
import dev.ferrule.core.Device;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.WriteResult;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The client against scripted devices that misbehave, or that speak what our device does not. */
class ClientTest {
  private static final String PROBE = "!zzProbe";
  private static final String BINARY_PROBE = "0x01677a7a50726f6265";
  private static final String NOT_FOUND = ":A4 \"Invalid endpoint\"";

  private final Bench bench = new Bench();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          text   | :33 Unknown function.  | 0.2
          text   | :A4 Not Found.         | 0.5
          text   | :A4.                   | 0.5
          text   | :A4 "No such path."    | 0.6
          text   | :A4                    | 0.6
          binary | 0xa3                   | 0.2
          binary | 0xa0                   | 0.5
          binary | 0xa4f6f6               | 0.6
          """)
  void tellsTheVersionFromTheProbeAlone(String mode, String answer, String version) {
    String probe = mode.equals("text") ? PROBE : BINARY_PROBE;
    Bench.Script script = bench.script(probe, answer);

    assertThat(bench.client("mode=" + mode).version()).isEqualTo(version);
    assertThat(script.requests).containsExactly(probe);
  }

  @Test
  void tooManyRecordsAreRefusedWholeButCanBeReadSingly() {
    bench.script(
        PROBE,
        NOT_FOUND,
        "? null",
        ":85 [\"Log\"]",
        "?",
        ":85 {\"Log\":10001}",
        "?Log null",
        ":85 [\"t_s\"]",
        "?Log",
        ":85 10001",
        "?Log/0",
        ":85 {\"t_s\":7}");
    Device device = bench.device("");

    assertThat(device.read("Log").toString()).contains("the limit is 10000", "such as Log/0");
    assertThat(device.read("Log/0").value().asStruct()).containsEntry("t_s", Value.of(7));
  }

  @Test
  void speaksV05InText() {
    bench.script(
        PROBE,
        ":A4 Not Found.",
        "?/",
        ":85 Content. [\"cNodeID\",\"Bat\",\"xAuth\",\"_pub\"]",
        "?",
        ":A0 Bad Request.",
        "?cNodeID",
        ":85 Content. \"ABCD\"",
        "?xAuth",
        ":85 Content. [\"uPassword\"]",
        "?_pub",
        ":85 Content. {}",
        "?Device/",
        ":A4 Not Found.",
        "!xAuth [\"pw\"]",
        ":83 Valid.",
        "?Bat/",
        ":85 Content. [\"rVoltage_V\",\"sTarget_V\"]",
        "?Bat",
        ":85 Content. {\"rVoltage_V\":12.9,\"sTarget_V\":14.4}",
        "?Bat [\"rVoltage_V\",\"sTarget_V\"]",
        ":85 Content. [12.8,14.4]",
        "=Bat {\"sTarget_V\":14.1}",
        ":84 Changed.");
    Device device = bench.device("password=pw");

    assertThat(device.read(device.points()))
        .map(Reading::toString)
        .containsExactly("cNodeID = ABCD", "Bat/rVoltage_V = 12.8 V", "Bat/sTarget_V = 14.4 V");
    device.write("Bat/sTarget_V", 14.1);
  }

  @Test
  void speaksV05InBinaryAndNeverAsksForItsRoot() {
    Bench.Script script =
        bench.script(
            BINARY_PROBE,
            "0xa0",
            "0x056142f7",
            "0x8582627756627852",
            "0x016142",
            "0x85a2627756fa414e666662785280",
            "0x0164422f7756",
            "0x85fa414e6666",
            "0x076142a1627756fa41633333",
            "0x84",
            "0x0264422f785280",
            "0x83");
    Device device = bench.device("mode=binary");

    assertThat(device.read("B/wV").value()).hasToString("12.9");
    device.write("B/wV", 14.2);
    assertThat(device.call("B/xR")).isEmpty();
    assertThatThrownBy(device::points).hasMessageContaining("can crash it");
    assertThat(script.requests).noneMatch(request -> request.matches("0x0[15](00|60).*"));
  }

  @Test
  void passesOverLogLinesAndReportsBeforeAResponse() {
    bench.script(
        "?Bat/rVoltage_V",
        "[00:00:01] <inf> charging\r\n#Load {\"wEnable\":true}\r\n:) booted\r\n:85 12.9\r",
        "0x016161",
        "0x" + "6f6b0d0a" + "1f07a1100a" + "85f60a");

    assertThat(bench.client("version=0.6").get("Bat/rVoltage_V")).contains(Value.of(12.9));
    assertThat(bench.client("version=0.6&mode=binary").get("a")).contains(Value.of(10));
  }

  @Test
  void sendsAChecksumOnceItHasSeenOneAndTrustsNoLineWithABadOne() {
    Bench.Script script =
        bench.script(
            "?Bat/rVoltage_V", ":85 12.9 44AFEDED#",
            "?Bat/rVoltage_V DB680B68#", ":85 13.9 44AFEDED#");
    ThingSetClient client = bench.client("version=0.6&retries=0");

    assertThat(client.get("Bat/rVoltage_V")).contains(Value.of(12.9));
    assertThatThrownBy(() -> client.get("Bat/rVoltage_V")).hasMessageContaining("CRC is wrong");
    assertThat(script.requests).last().isEqualTo("?Bat/rVoltage_V DB680B68#");
  }

  @Test
  void anObjectThatIsPrintedWronglyFailsAlone() {
    bench.script(
        "!conf", ":0 Success. [\"A\",\"Label\",\"B\"]",
        "!conf {}", ":0 Success. {\"A\":1,\"Label\":\"2\" Süd\",\"B\":2}",
        "!conf [\"A\",\"Label\",\"B\"]", ":0 Success. [1,\"2\" Süd\",2]",
        "!conf [\"Label\",\"B\"]", ":0 Success. [\"x\",\"y\",2]",
        "!conf \"A\"", ":0 Success. 1",
        "!conf \"Label\"", ":0 Success. \"2\" Süd\"",
        "!conf \"B\"", ":0 Success. 2");
    Device device = bench.device("version=0.2");

    assertThat(device.read(device.select("conf/A", "conf/Label", "conf/B")))
        .map(
            reading -> reading.isGood() ? reading.value().toString() : reading.quality().toString())
        .containsExactly("1", "invalid", "2");
  }

  @Test
  void findsWhatAListingThatWasCutShortOrTooLargeLeavesOut() {
    bench.script(
        "!conf", ":0 Success. [\"A\",\"B\"]",
        "!conf {}", ":0 Success. {\"A\":1}",
        "!conf \"B\"", ":0 Success. true",
        "!exec", ":0 Success. ]",
        "? null", ":85 [\"wOn\"]",
        "?", ":E1",
        "?wOn", ":85 true",
        "?_Metadata [\"wOn\"]", NOT_FOUND);

    assertThat(bench.device("version=0.2").point("conf/B").type()).isEqualTo(Type.BOOL);
    assertThat(bench.client("version=0.2").list("exec")).isEmpty();
    assertThat(bench.device("version=0.6").points())
        .containsExactly(new Point("wOn", Type.BOOL, Access.READ_WRITE));
  }

  @ParameterizedTest
  @ValueSource(strings = {":85 1", NOT_FOUND})
  void neverTakesALateResponseForTheNextRequests(String late) {
    Bench.Script script = bench.script("?rB", ":85 2", "?rC", ":85 3");
    ThingSetClient client = bench.client("version=0.6&retries=0");
    assertThatThrownBy(() -> client.get("rA")).hasMessageContaining("No answer");

    CompletableFuture<Optional<Value>> second = client.getAsync("rB");
    CompletableFuture<Optional<Value>> third = client.getAsync("rC");
    bench.pass(100);
    script.say(late);
    bench.pass(500);
    script.say(NOT_FOUND);
    bench.pass(100);

    assertThat(script.requests).containsExactly("?rA", PROBE, "?rB", "?rC");
    assertThat(second.join()).contains(Value.of(2));
    assertThat(third.join()).contains(Value.of(3));
  }

  @Test
  void goesOnAfterARequestThatTheDeviceDropped() {
    Bench.Script script = bench.script(PROBE, NOT_FOUND);
    CompletableFuture<Optional<Value>> value = bench.client("version=0.6").getAsync("rA");
    bench.pass(500);

    script.on("?rA", ":85 1");

    assertThat(bench.network.loop().await(value)).contains(Value.of(1));
  }

  @Test
  void sendsAWriteOnceAndKnowsWhenItWasNotSent() {
    Bench.Script script = bench.script("!input", ":0. [\"On\"]", "!input {}", ":0. {\"On\":true}");
    Device device = bench.device("version=0.2");

    for (Outcome expected : List.of(Outcome.UNKNOWN, Outcome.NOT_SENT)) {
      assertThatThrownBy(() -> device.write("input/On", false))
          .isInstanceOfSatisfying(
              WriteException.class, e -> assertThat(e.outcome()).isEqualTo(expected));
    }
    assertThat(script.requests).containsOnlyOnce("!input {\"On\":false}");
  }

  @Test
  void sendsNoEarlyRequestToADeviceThatHasBeenReplacedByALaterOne() {
    Bench.Script script = bench.script(PROBE, ":33 Unknown function.");
    CompletableFuture<List<String>> names = bench.client("").listAsync("output");
    bench.pass(10);

    script.on(PROBE, NOT_FOUND);
    script.hangUp();
    bench.pass(5000);

    assertThat(names).isCompletedExceptionally();
    assertThat(script.requests).containsExactly(PROBE, "!output", PROBE);
  }

  @Test
  void usesNoIdThatItLearnedOnAnEarlierConnection() {
    Bench.Script script =
        bench.script(
            BINARY_PROBE,
            "0xa3",
            "0x0380",
            "0x80816141",
            "0x03a0",
            "0x80a1614101",
            "0x03f6",
            "0x80811840");
    Device device = bench.device("mode=binary");
    CompletableFuture<Reading> reading = device.readAsync("input/A");
    bench.pass(10);
    CompletableFuture<WriteResult> write = device.writeAsync("input/A", 5);
    bench.pass(10);

    script.on("0x03f6", "0x80811841");
    script.on("0x031840", "0x8007");
    script.on("0x031841", "0x8002");
    script.hangUp();
    bench.pass(10);

    assertThat(reading.join().value()).isEqualTo(Value.of(2));
    assertThatThrownBy(write::join)
        .cause()
        .isInstanceOfSatisfying(
            WriteException.class, e -> assertThat(e.outcome()).isEqualTo(Outcome.NOT_SENT));
    assertThat(script.requests).noneMatch(request -> request.startsWith("0x03a1"));
  }

  @Test
  void refusesWhatFirmwareWouldCutAndReportsWhatItWrapped() {
    Bench.Script script =
        bench.script(
            "!conf", ":0. [\"N\"]",
            "!conf {}", ":0. {\"N\":4}",
            "!conf {\"N\":70000}", ":0.",
            "!conf {\"N\":4460}", ":0.",
            "!conf \"N\"", ":0. 4464");
    Device device = bench.device("version=0.2");

    assertThatThrownBy(() -> device.write("conf/N", 1.5))
        .hasMessageContaining("not a whole number");
    assertThatThrownBy(() -> device.write("conf/N", 70000))
        .isInstanceOfSatisfying(
            WriteException.class, e -> assertThat(e.outcome()).isEqualTo(Outcome.WRITTEN))
        .hasMessageContaining("4464");
    device.write("conf/N", 4460);
    assertThat(script.requests).noneMatch(request -> request.contains("1.5"));
  }

  @Test
  void reconnectsAfterBinaryDataThatHasNoEnd() {
    Bench.Script script =
        bench.script(
            "0x016161", "0x85f61c", "0x016162", "0x85f69f0102ff", BINARY_PROBE, "0xa4f6f6");
    ThingSetClient client = bench.client("version=0.6&mode=binary&retries=0");

    assertThatThrownBy(() -> client.get("a")).hasMessageContaining("no ThingSet response");
    assertThat(client.get("b").orElseThrow()).hasToString("[1,2]");
    assertThat(script.requests).containsExactly("0x016161", BINARY_PROBE, "0x016162");
    assertThat(bench.network.connectAttempts()).isEqualTo(2);
  }

  @Test
  void namesTheVersionThatADeviceSeemsToSpeak() {
    bench.script("!output", NOT_FOUND);

    assertThatThrownBy(() -> bench.device("version=0.2&retries=0").point("output/Bat_V"))
        .hasMessageContaining("it looks like v0.6, not v0.2");
  }

  @ParameterizedTest
  @CsvSource({":E1, too large", "':85 [\"rA', not valid JSON", ":85 [] 00000000#, CRC is wrong"})
  void leavesNoGroupOutSilentlyUnlessItIsClosed(String listing, String complaint) {
    Bench.Script script =
        bench.script("? null", ":85 [\"Bat\"]", "?", ":85 {\"Bat\":null}", "?Bat null", listing);
    Device device = bench.device("version=0.6&retries=0");
    assertThatThrownBy(device::points).hasMessageContaining(complaint);

    device.close();
    script.on("?Bat null", ":A1");
    assertThat(bench.device("version=0.6").points()).isEmpty();
  }

  @Test
  void letsNoPathCarryASecondRequest() {
    Bench.Script script = bench.script();

    assertThatThrownBy(() -> bench.client("version=0.6").get("a\n!xReset"))
        .isInstanceOf(UsageException.class);
    assertThatThrownBy(() -> bench.client("version=0.2").get("exec/Reset"))
        .isInstanceOf(UsageException.class);
    assertThat(script.requests).isEmpty();
  }

  @Test
  void takesNoResponseThatBeganBeforeItsRequest() {
    Bench.Script script = bench.script(PROBE, NOT_FOUND, "?rA", ":85 1", "?rB", ":85 2");
    ThingSetClient client = bench.client("version=0.6");
    assertThat(client.get("rA")).contains(Value.of(1));

    script.say("0x3a383520"); // ":85 ", and the rest of that line once a request has come.
    bench.pass(0);
    script.on(PROBE, "1\n" + NOT_FOUND);
    script.on("?rB", "1\n:85 2");
    script.requests.clear();

    assertThat(client.get("rB")).contains(Value.of(2));
    assertThat(script.requests).containsExactly(PROBE, "?rB");
  }

  @Test
  void takesNoReadsSuccessForAWritesNorTheOtherWayRound() {
    Bench.Script script =
        bench.script(PROBE, NOT_FOUND, "?rA", ":84 9.5", "+mLive_ \"rA\"", ":85 1");
    ThingSetClient client = bench.client("version=0.6");

    assertThatThrownBy(() -> client.get("rA")).hasMessageContaining("answers another request");
    assertThatThrownBy(() -> client.create("mLive_", "rA"))
        .hasMessageContaining("outcome is unknown");
    assertThat(script.requests).containsOnlyOnce("+mLive_ \"rA\"");
  }

  @Test
  void tellsOfAValueThatTheDeviceAdjustedButNotOfOneThatItPrintsShorter() {
    Bench.Script script = bench.script("?B null", ":85 [\"wV\"]", "?B", ":85 {\"wV\":1.50}");
    script.otherwise = NOT_FOUND;
    script.on("=B {\"wV\":14.123}", ":84 {\"wV\":14.12}");
    script.on("=B {\"wV\":15.5}", ":84 {\"wV\":14.40}");
    Device device = bench.device("version=0.6");

    device.write("B/wV", 14.123);
    assertThatThrownBy(() -> device.write("B/wV", 15.5))
        .hasMessageContaining("to '14.40' in place of '15.5'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"/N1/A | :C4/N1 | UNREACHABLE", "A | :85 [\"rX | INVALID"})
  void aGroupThatCannotBeListedFailsAlone(String group, String listing, Quality quality) {
    Bench.Script script =
        bench.script("?B null", ":85 [\"rY\"]", "?B", ":85 {\"rY\":2}", "?B/rY", ":85 2");
    script.otherwise = NOT_FOUND;
    script.on("?" + group + " null", listing);
    Device device = bench.device("version=0.6");

    Point unlisted = new Point(group + "/rX", Type.ANY, Access.READ);

    assertThat(device.read(List.of(unlisted, device.point("B/rY"))))
        .map(Reading::quality)
        .containsExactly(quality, Quality.GOOD);
  }

  @Test
  void anItemOfANodeThatIsGoneCanStillBeNamed() {
    bench.script().otherwise = ":C4/N1";
    Device device = bench.device("version=0.6");

    assertThat(device.read(device.select("/N1/A/rX")))
        .map(Reading::quality)
        .containsExactly(Quality.UNREACHABLE);
  }

  @Test
  void logsInAgainAfterADeviceHasForgottenIt() {
    Bench.Script script = bench.script("!auth \"pw\"", ":0.", "!cal \"Gain\"", ":38 Unauthorized.");
    ThingSetClient client = bench.client("version=0.2&password=pw");
    client.version();
    bench.pass(11_000);

    for (int i = 0; i < 3; i++) {
      assertThatThrownBy(() -> client.get("cal/Gain")).isInstanceOf(ThingSetException.class);
    }

    assertThat(script.requests).filteredOn("!auth \"pw\""::equals).hasSize(2);
  }
}
