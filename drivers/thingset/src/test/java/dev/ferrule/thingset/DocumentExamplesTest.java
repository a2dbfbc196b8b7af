package dev.ferrule.thingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every example of the v0.2 specification, on both ends. Where it contradicts itself, the objects
 * are 2 EnableSwitch, 3 Bat_V and 4 Ambient_degC, and the request decides which channel is meant.
 */
class DocumentExamplesTest {
  private static final String BAT_V = "654261745f56";
  private static final String AMBIENT = "6c416d6269656e745f64656743";
  private static final String CAN = "6943414e5f3130306d73";
  private static final String NAMES = "0x8082" + BAT_V + AMBIENT;
  private static final String VALUES = "0x80a2" + BAT_V + "fa41633333" + AMBIENT + "16";
  private static final String CHANNELS =
      "0x8083" + CAN + "6a4c6f52615f36306d696e" + "6953657269616c5f3173";

  private final Bench bench = new Bench();

  static Stream<List<String>> examples() {
    return Stream.of(
        List.of("!output", ":0 Success. [\"Bat_V\", \"Ambient_degC\"]"),
        List.of("!output {}", ":0 Success. {\"Bat_V\":14.2, \"Ambient_degC\":22}"),
        List.of("0x04f6", "0x80820304"),
        List.of("0x0480", NAMES),
        List.of("0x04a0", VALUES),
        List.of("!input \"EnableSwitch\"", ":0 Success. true"),
        List.of("!output [\"Bat_V\", \"Ambient_degC\"]", ":0 Success. [14.2, 22]"),
        List.of("0x0302", "0x80f5"),
        List.of("0x04820304", "0x8082fa4163333316"),
        List.of("!input {\"EnableSwitch\":false}", ":0 Success."),
        List.of("!output {\"Bat_V\":15.2, \"Ambient_degC\":22}", ":38 Access denied."),
        List.of("0x03a102f4", "0x80"),
        List.of("0x04a203fa416333330416", "0xa6"),
        List.of("!exec \"Bootloader\"", ":0 Success."),
        List.of("0x0e03", "0x80" + BAT_V),
        List.of("0x0e820304", NAMES),
        List.of("!auth \"mypass\"", ":0 Success."),
        List.of("!pub", ":0 Success. [\"CAN_100ms\", \"LoRa_60min\", \"Serial_1s\"]"),
        List.of("!pub \"CAN_100ms\"", ":0 Success. [\"Bat_V\", \"Ambient_degC\"]"),
        List.of("!pub {\"CAN_100ms\":[\"Bat_V\"]}", ":0 Success."),
        List.of("!pub {\"CAN_100ms\":true}", ":0 Success."),
        List.of("0x1260", CHANNELS),
        List.of("0x12" + CAN, "0x80820304"),
        List.of("0x12a1" + CAN + "03", "0x80"),
        List.of("0x12a1" + CAN + "f5", "0x80"),
        List.of("!log", ":0 Success. [\"daily\", \"24hours\"]"),
        List.of("!log \"daily\"", ":0 Success. 34"),
        List.of("!log {\"daily\":1}", ":0 Success. {\"BatMax_V\":14.5, \"Errors\":7}"),
        List.of(
            "!log {\"daily\":[0,33]}",
            ":0 Success. [{\"BatMax_V\":14.5, \"Errors\":7},{\"BatMax_V\":14.3, \"Errors\":11}]"));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void theBuiltInDeviceAnswersAsShown(List<String> example) {
    bench.simulate("");

    assertThat(bench.terminal().ask(example.get(0))).isEqualTo(compact(example.get(1)));
  }

  @Test
  void theDevicePublishesAChannelsMembersInTheClientsMode() {
    ThingSetServer.Builder node = ThingSetServer.builder();
    node.item("output/Bat_V", Type.FLOAT32, 15.2);
    node.item("output/Ambient_degC", Type.INT16, 22);
    node.id("output/Bat_V", 0x4001).id("output/Ambient_degC", 0x4002);
    node.subset("pub/CAN_100ms", List.of("output/Bat_V", "output/Ambient_degC"));
    node.reporting("pub/CAN_100ms", Duration.ofMillis(100), false).start(bench.setup(""));
    Bench.Terminal terminal = bench.terminal();

    assertThat(terminal.after(1000)).isEmpty();
    terminal.ask("!pub {\"CAN_100ms\":true}");
    assertThat(terminal.after(100)).isEqualTo("# {\"Bat_V\":15.2,\"Ambient_degC\":22}");
    assertThat(terminal.ask("0x12" + CAN)).isEqualTo("0x8082194001194002");
    assertThat(terminal.after(100)).isEqualTo("0x1fa2194001fa4173333319400216");
    terminal.ask("0x12a1" + CAN + "194001");
    assertThat(terminal.after(100)).isEqualTo("0x1fa1194001fa41733333");
    terminal.ask("!pub {\"CAN_100ms\":false}");
    assertThat(terminal.after(1000)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "binary"})
  void theClientAsksAndUnderstandsAsShown(String mode) {
    Bench.Script script = documentedDevice();
    ThingSetClient client = bench.client("version=0.2&mode=" + mode);

    assertThat(client.list("output")).containsExactly("Bat_V", "Ambient_degC");
    assertThat(client.get("output").orElseThrow())
        .hasToString("{\"Bat_V\":14.2,\"Ambient_degC\":22}");
    assertThat(client.get("input/EnableSwitch")).contains(Value.of(true));
    assertThat(client.fetch("output", List.of("Bat_V", "Ambient_degC")))
        .map(value -> value.orElseThrow().toString())
        .containsExactly("14.2", "22");
    client.update("input", Map.of("EnableSwitch", false));
    Map<String, Object> measurements = new LinkedHashMap<>();
    measurements.put("Bat_V", mode.equals("text") ? 15.2 : 14.2);
    measurements.put("Ambient_degC", 22);
    assertThatThrownBy(() -> client.update("output", measurements))
        .isInstanceOf(WriteException.class)
        .hasMessageContaining("'Access denied' (status 38)");
    assertThat(client.list("pub")).containsExactly("CAN_100ms", "LoRa_60min", "Serial_1s");
    assertThat(client.get("pub/CAN_100ms").orElseThrow())
        .hasToString("[\"Bat_V\",\"Ambient_degC\"]");
    client.update("pub", Map.of("CAN_100ms", List.of("Bat_V")));
    client.update("pub", Map.of("CAN_100ms", true));
    assertThat(script.requests)
        .last()
        .isEqualTo(mode.equals("text") ? "!pub {\"CAN_100ms\":true}" : "0x12a1" + CAN + "f5");
  }

  @Test
  void theClientRunsLogsInAndReadsLogsAsShown() {
    Bench.Script script = documentedDevice();
    ThingSetClient client = bench.client("version=0.2");

    assertThat(client.exec("Bootloader")).isEmpty();
    client.logIn("mypass");
    assertThat(script.requests).containsExactly("!exec \"Bootloader\"", "!auth \"mypass\"");
    assertThat(client.list("log")).containsExactly("daily", "24hours");
    assertThat(client.get("log/daily")).contains(Value.of(34));
    assertThat(client.get("log/daily/1").orElseThrow())
        .hasToString("{\"BatMax_V\":14.5,\"Errors\":7}");
    assertThat(client.fetch("log/daily", List.of("0", "33")))
        .map(entry -> entry.orElseThrow().asStruct().get("Errors").asLong())
        .containsExactly(7L, 11L);
  }

  @Test
  void theClientLooksUpNamesAsShown() {
    documentedDevice();
    ThingSetClient client = bench.client("version=0.2&mode=binary");

    assertThat(client.names(List.of(3))).containsExactly("Bat_V");
    assertThat(client.names(List.of(3, 4))).containsExactly("Bat_V", "Ambient_degC");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          text   | '# "EnableSwitch": false'               | {input/EnableSwitch=false}
          text   | '# {"Bat_V": 15.2, "Ambient_degC": 22}' | {output/Bat_V=15.2, output/Ambient_degC=22}
          binary | 0x1fa1190002f4                          | {input/EnableSwitch=false}
          binary | 0x1fa2190003fa4173333319000416          | {output/Bat_V=15.2, output/Ambient_degC=22}
          """)
  void theClientUnderstandsPublications(String mode, String publication, String values) {
    Bench.Script script = documentedDevice();
    List<String> heard = new ArrayList<>();
    bench.client("version=0.2&mode=" + mode).watchReports(report -> heard.add(report.toString()));
    bench.pass(10);

    script.say(publication);
    bench.pass(10);

    assertThat(heard).containsExactly(values);
  }

  @ParameterizedTest
  @CsvSource({
    "1, Partial Success", "32, General Error", "33, Unknown function", "34, Unknown data object",
    "35, Wrong format", "36, Wrong data type", "37, Device busy", "38, Access denied",
    "39, Request too long", "40, Response too long", "41, Invalid value", "42, Wrong category"
  })
  void theClientKnowsEveryStatus(int code, String meaning) {
    bench.script(
        "!exec \"Go\"",
        ":" + code + ".",
        "!info",
        ":" + code + " Words.",
        "0x0b1840",
        "0x%02x".formatted(0x80 + code));

    assertThatThrownBy(() -> bench.client("version=0.2").list("info"))
        .isInstanceOfSatisfying(ThingSetException.class, e -> assertThat(e.code()).isEqualTo(code))
        .hasMessageContaining(meaning);
    for (Runnable call :
        List.<Runnable>of(
            () -> bench.client("version=0.2").exec("Go"),
            () -> bench.client("version=0.2&mode=binary").exec("64"))) {
      assertThatThrownBy(call::run).hasMessageContaining(code == 34 ? "No function" : meaning);
    }
  }

  /** Also takes the client's ids in two bytes and in an array, and has empty other categories. */
  private Bench.Script documentedDevice() {
    Bench.Script script =
        bench.script(
            "!input",
            ":0 Success. [\"EnableSwitch\"]",
            "0x0380",
            "0x80816c456e61626c65537769746368",
            "0x03f6",
            "0x808102",
            "0x031802",
            "0x80f5",
            "0x0482031804",
            "0x8082fa4163333316",
            "0x0e1803",
            "0x80" + BAT_V,
            "0x0e82031804",
            NAMES,
            "0x12a1" + CAN + "8103",
            "0x80");
    examples().forEach(example -> script.on(compact(example.get(0)), example.get(1)));
    for (String request : List.of("!info", "!conf", "!rec", "!cal", "!input {}")) {
      script.on(request, request.endsWith("}") ? ":0 Success. {}" : ":0 Success. []");
    }
    for (String category : List.of("01", "02", "05", "06")) {
      script.on("0x" + category + "80", "0x8080");
      script.on("0x" + category + "f6", "0x8080");
    }
    script.on("0x03a0", "0x80a0");
    script.on("!pub \"LoRa_60min\"", ":44 Unsupported request.");
    return script;
  }

  private static String compact(String message) {
    return message.replace(", ", ",");
  }
}
