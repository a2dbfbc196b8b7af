package dev.ferrule.thingset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.text.internal.Hex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both ends against recorded runs of ThingSet++, ThingSet.Net, python-thingset and v0.5. */
class OtherProgramsTest {
  private static final String PUMP = "device=" + Folders.repository("examples/thingset-pump.yaml");

  private final Bench bench = new Bench();

  /** A device that gives each recorded request its first response. */
  private Bench.Script replay(String name, String otherwise) {
    Bench.Script script = bench.script();
    List<Recording.Line> lines = new ArrayList<>(Recording.peer(name));
    Collections.reverse(lines);
    lines.forEach(
        line ->
            script.on(
                line.isBinary() ? line.request().toLowerCase(Locale.ROOT) : line.request(),
                line.response()));
    script.otherwise = otherwise;
    return script;
  }

  private static String hexOf(String text) {
    return "0x" + HexFormat.of().formatHex(text.getBytes(UTF_8));
  }

  private static List<String> read(Device device, String... names) {
    return device.read(device.select(names)).stream()
        .map(each -> each.isGood() ? each.value().toString() : each.reason())
        .toList();
  }

  @Test
  @Interop
  void thingSetPlusPlusNeedsNoOption() {
    Bench.Script script = replay("thingsetplusplus-server", "0xa0");
    script.on("!zzProbe", hexOf(":A4 "));
    script.on("0x0763426174a169735461726765745f56fa41640000", "0x84f6");
    script.on("0x026c78446f536f6d657468696e67820203", "0x84f605");
    Device device = bench.device("");

    assertThat(device.points())
        .extracting(Point::name)
        .contains(
            "NodeID",
            "totalVoltage",
            "Bat/rVoltage_V",
            "Bat/sTarget_V",
            "Bat/wEnable",
            "Bat/sCount");
    assertThat(read(device, "Bat/rVoltage_V", "Bat/sCount", "totalVoltage"))
        .containsExactly("12.9", "300", "24.0");
    device.write("Bat/sTarget_V", 14.25);
    assertThat(script.requests).filteredOn(request -> request.startsWith("0x07")).hasSize(1);
    assertThat(device.call("xDoSomething", 2, 3)).contains(Value.of(5));
    assertThatThrownBy(() -> device.call("xDoSomething", 2))
        .isInstanceOfSatisfying(
            WriteException.class, e -> assertThat(e.outcome()).isEqualTo(Outcome.REFUSED));

    List<Reading> watched = new ArrayList<>();
    device.watch(device.select("Bat/*"), Duration.ofSeconds(1), watched::addAll);
    bench.pass(2500);
    assertThat(watched).hasSize(12).allMatch(Reading::isGood);
    assertThat(device.statistics().timeouts()).isZero();
  }

  @Test
  @Interop
  void thingSetNetNeedsNoOption() {
    Bench.Script script = replay("thingset-net-server", "0xaf");
    script.on("!zzProbe", hexOf(":C1"));
    // The recording ends before the group is listed.
    script.on("0x0563426174f6", "0x85f6816a72566f6c746167655f56");
    script.on("0x016e4261742f72566f6c746167655f56", "0x85f6fa414e6666");
    Device device = bench.device("");

    assertThat(device.points()).extracting(Point::name).containsExactly("Bat/rVoltage_V");
    assertThat(read(device, "Bat/rVoltage_V")).containsExactly("12.9");
    assertThat(device.statistics().timeouts()).isZero();
  }

  @Test
  @Interop
  void versionFiveIsWrittenById() {
    Bench.Script script = replay("v0.5-binary", "0xa0");
    bench.device("mode=binary").write("Conf/sBatCharging_V", 14.25);

    assertThat(script.requests)
        .filteredOn(request -> request.startsWith("0x07"))
        .containsExactly("0x0764436f6e66a11831fa41640000");
  }

  @Test
  @Interop
  void aCallInVersionFiveTakesOneConnection() {
    replay("v0.5-binary", "0xa0");
    Device device = bench.device("mode=binary");
    device.call("RPC/xReset");

    assertThat(device.statistics().connects()).isEqualTo(1);
    assertThat(device.statistics().timeouts()).isZero();
  }

  @Test
  @Interop
  void aGroupMayHaveAnyName() {
    replay("v0.5-lowercase-groups", ":A0 Bad Request.")
        .on("?meas/", ":85 Content. [\"Bat_V\",\"Bat_A\",\"Ambient_degC\"]");
    Device device = bench.device("");

    assertThat(device.points())
        .extracting(Point::name)
        .contains("meas/Bat_V", "meas/Ambient_degC", "rec/BatDay_kWh");
    assertThat(read(device, "meas/Bat_V")).containsExactly("14.1");
  }

  @Test
  void onTcpReportsGoOnlyToClientsThatAsk() {
    bench.simulate(PUMP);
    Bench.Terminal python = bench.terminal();

    assertThat(python.ask("0x016C50756D702F72537461727473")).isEqualTo("0x85f61906ce");
    assertThat(python.after(5000)).isEmpty();
    python.ask("=_Reporting/mLive_ {\"sEnable\":true}");
    assertThat(python.after(1000)).startsWith("#mLive_");
  }

  @Test
  void metadataHasNumberedKeysAndTheRootTakesAnyId(@TempDir Path folder) throws IOException {
    String items = "version: 1\nitems:\n  Bat/sTarget_V: {id: 0x702, type: float32, value: 14.4}\n";
    bench.simulate("device=" + Files.writeString(folder.resolve("device.yaml"), items));
    Bench.Terminal client = bench.terminal();

    assertThat(client.ask("0x05181981190702"))
        .contains("181a69735461726765745f56", "181b63663332", "181c");
    assertThat(client.ask("0x0700A1190702FA41580000")).startsWith("0x84");
    assertThat(client.ask("0x01190702")).isEqualTo("0x85f6fa41580000");
  }

  @Test
  void theShellTakesWhatPythonTypes() {
    bench.simulate(PUMP + "&shell=true");
    Bench.Terminal python = bench.terminal();
    python.send(Bench.bytes("thingset =Pump {\\\"sPressure_bar\\\":4.5}"));
    assertThat(Hex.parse(python.after(0).substring(2)))
        .asString(UTF_8)
        .contains("\r\n:84", "uart:~$ ");

    Device device = bench.device("shell=true");
    assertThat(read(device, "Pump/sPressure_bar", "Device/cType"))
        .containsExactly("4.5", "Well pump 3");
    device.write("Pump/wEnable", false);
    assertThat(read(device, "Pump/wEnable")).containsExactly("false");
  }

  @Test
  void theShellCarriesVersionTwoAsWell() {
    bench.simulate("shell=true");
    assertThat(bench.device("shell=true").read("output/Bat_V").isGood()).isTrue();
  }

  @Test
  void aShellsEchoPromptAndColoursArePassedOver() {
    String prompt = "\u001B[1;32muart:~$ \u001B[m";
    Bench.Script script = bench.script();
    Map.of(
            "!zzProbe",
            ":A4",
            "?Bat null",
            ":85 [\"rV\"]",
            "?Bat",
            ":85 {\"rV\":12.9}",
            "?Bat/rV",
            ":85 12.9")
        .forEach(
            (request, reply) ->
                script.on(
                    "thingset " + request,
                    hexOf("thingset " + request + "\r\n\u001B[0m" + reply + "\r\n" + prompt)));
    script.otherwise = ":A4";

    assertThat(read(bench.device("shell=true"), "Bat/rV")).containsExactly("12.9");
  }

  @Test
  void withoutTheOptionAShellIsNamedAsTheCause() {
    bench.simulate("shell=true&version=0.6");
    assertThatThrownBy(() -> bench.device("").points()).hasMessageContaining("shell=true");
  }

  @Test
  void versionTwoServesNamesAsText() {
    bench.simulate("");
    assertThat(bench.terminal().ask("! \"Bat_V\"")).matches(":0 .*\\d+\\.\\d+");
  }

  @Test
  void aRefusalThatComesTwiceShiftsNoValue() {
    Bench.Script script =
        bench.script(
            "!zzProbe",
            ":A4\n:A4",
            "?A null",
            ":85 [\"rX\"]",
            "?A",
            ":85 {\"rX\":1}",
            "?A/rX",
            ":85 1",
            "?B null",
            ":85 [\"rX\"]",
            "?B",
            ":85 {\"rX\":2}",
            "?B/rX",
            ":85 2");
    script.otherwise = ":A4";

    assertThat(read(bench.device(""), "A/rX", "B/rX")).containsExactly("1", "2");
  }
}
