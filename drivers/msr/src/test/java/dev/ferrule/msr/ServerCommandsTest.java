package dev.ferrule.msr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Type;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServerCommandsTest {
  private static final String ACCESS = "<remote_host access='1'/>";

  private final DemoProcess demo = new DemoProcess();

  private RawClient client() {
    demo.start();
    return demo.connect();
  }

  @Test
  void greetsWithWhatClientsDemand() {
    Xml greeting = client().greeting.get(0);

    assertThat(greeting.attributes())
        .containsEntry("name", "MSR")
        .containsEntry("version", "393226")
        .containsEntry("endian", "little");
    assertThat(greeting.get("features").split(",")).contains("xsap", "history", "group", "list");
  }

  @Test
  void answersTheDocumentedForms() {
    RawClient client = client();
    demo.run(4);

    assertThat(client.askText("<silly/>"))
        .isEqualTo("<warn num=\"1000\" text=\"unknown command\" command=\"silly\"/>\r\n");
    assertThat(client.ask("<rk index=\"99\" id=\"rk99\"/><rk index=\"0\" id=\"rk3\"/>"))
        .map(xml -> xml.name() + " " + xml.get("id"))
        .containsExactly("ack rk99", "channel rk3", "ack rk3");
    assertThat(client.askOne("<ping/>").get("time")).matches("\\d+\\.\\d{6}");
    assertThat(client.askOne("<echo id=\"echo id\"/>").attributes()).containsOnlyKeys("id", "time");
    assertThat(client.askText("<rp index=\"1\"/>"))
        .isEqualTo(
            "<parameter index=\"1\" name=\"/ctl/vec\" datasize=\"8\" typ=\"TDBL_LIST\" anz=\"4\""
                + " cnum=\"4\" rnum=\"1\" orientation=\"VECTOR\" flags=\"7\" mtime=\"0.000000\""
                + " value=\"1,2.5,-3,1e-07\"/>\r\n");
    assertThat(client.askOne("<read_param_values/>").get("value"))
        .isEqualTo("1.5;1,2.5,-3,1e-07;11,12,13,21,22,23;20;1;21.5");
    assertThat(client.askOne("<list path=\"/\"/>").children())
        .map(dir -> dir.get("path"))
        .containsExactly("/ctl", "/fast", "/slow", "/text", "/types");
    assertThat(client.askOne("<rc name='/fast/ramp' index='0' short hex>").attributes())
        .containsEntry("hexvalue", "000000000000F03F")
        .containsEntry("time", "1797847169.030000")
        .hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<rp index=0>",
        "<rp index=0/>",
        "<read_parameter  INDEX = '0x0'\tShort=on\r\n/>",
        "<rp name=/ctl/gain/>",
        "<rp name=\"/ctl/gain\" index=\"1\" name=\"x\" bogus>",
        "noise <?xml version=\"1.0\"?><!-- <ping/> --></x>< <rp <rp index=\"0\"></rp>"
      })
  void takesRelaxedSyntax(String command) {
    assertThat(client().askOne(command).get("value")).isEqualTo("1.5");
  }

  @Test
  void staysWellFormedWhateverTheTexts() {
    RawClient client = client();

    assertThat(client.askOne("<rp index='5'/>").attributes())
        .containsEntry("name", DemoProcess.ODD_NAME)
        .containsEntry("comment", "a < b & \"c\"\n\uFFFD");
    assertThat(client.value("/text/Größe &lt;a&amp;b> \"q\" &apos;s&apos;")).isEqualTo("21.5");
    assertThat(client.askOne("<echo id='<\u0000&#xD800;&\"'/>").get("id"))
        .isEqualTo("<\uFFFD\uFFFD&\"");
  }

  @Test
  void makesUpNoValueBeforeTheFirstCycle() {
    assertThat(client().askOne("<rk index=0>").attributes()).doesNotContainKeys("value", "time");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<write_parameter index=\"1\" value=\"123457\"/> | 123457,2.5,-3,1e-07",
        "<wp index=1 name=/ctl/gain value=9;8>           | 9,8,-3,1e-07",
        "<wp name=/ctl/vec startindex=3 value=7,8>       | 1,2.5,-3,7",
        "<wp index=1 value=5 hexvalue=182D4454FB210940>  | 3.141592653589793,2.5,-3,1e-07",
        "<wp index=1 startindex=4 value=5>               | 1,2.5,-3,1e-07",
        "<wp index=1 value=5,abc>                        | 1,2.5,-3,1e-07",
        "<wp index=1 hexvalue=123>                       | 1,2.5,-3,1e-07",
        "<wp index=abc value=5>                          | 1,2.5,-3,1e-07"
      })
  void writesOnlyWhatIsMeant(String command, String expected) {
    RawClient client = client();
    client.ask(ACCESS + command);

    assertThat(client.value("/ctl/vec")).isEqualTo(expected);
    assertThat(client.value("/ctl/gain")).isEqualTo("1.5");
    assertThat(client.value("/ctl/mat")).isEqualTo("11,12,13,21,22,23");
  }

  @Test
  void refusesWithoutAccessAndWhatDoesNotFit() {
    demo.parameter("/word", new Type.Int(32, false), 0);
    RawClient client = client();

    assertThat(client.askOne("<wp index=0 value=2>").get("text")).isEqualTo("No write access");
    client.ask(ACCESS + "<wp index=3 value=500><wp index=4 value=300><wp index=4 value=2.5>");
    assertThat(client.askOne("<rpv>").get("value")).startsWith("1.5;").endsWith(";20;1;21.5;0");
    client.ask("<wp index=\"6\" hexvalue=\"DEADBEEF\"/>");
    assertThat(client.value("/word")).isEqualTo(String.valueOf(0xEFBEADDEL));
  }

  @Test
  void announcesWritesAfterTheAckExceptToThePoliteAndWithAic() {
    RawClient writer = client();
    RawClient observer = demo.connect();
    RawClient polite = demo.connect();
    polite.ask("<remote_host polite=1><xsap monitor=1><xsad channels=0 reduction=1>");

    assertThat(writer.ask(ACCESS + "<wp index=0 value=2 id=w>"))
        .map(Xml::name)
        .containsExactly("ack", "pu");
    assertThat(writer.ask("<wp index=0 value=3 aic=1>")).isEmpty();
    assertThat(observer.askText("")).isEqualTo("<pu index=\"0\"/>\r\n");
    demo.stop.set(true);
    demo.run(3);
    assertThat(polite.ask("")).isEmpty();
    assertThat(demo.gain.getDouble()).isEqualTo(3);
  }

  @Test
  void sendsMonitoredParametersInFullOnlyOnce() {
    RawClient client = client();
    client.ask(ACCESS + "<xsap parameters=\"0,3\" id=\"pmon\"/>");

    assertThat(client.askOne("<wp index=0 value=2 aic>").attributes())
        .containsEntry("pm", "1")
        .containsEntry("hexvalue", "0000000000000040")
        .containsEntry("typ", "TDBL");
    assertThat(client.askOne("<wp index=0 value=3 aic>").attributes())
        .containsOnlyKeys("index", "name", "mtime", "hexvalue", "pm");
    assertThat(client.ask("<xsop parameters=\"0\"/><wp index=0 value=4 aic>")).isEmpty();
    assertThat(client.ask("<xsap monitor=1><wp index=1 value=4 aic>")).hasSize(1);
    assertThat(client.ask("<xsop monitor=0><wp index=1 value=5 aic><wp index=3 value=5 aic>"))
        .map(xml -> xml.get("index"))
        .containsExactly("3");
  }

  @Test
  void atomizesVectorsAndMatrices() {
    demo.process.atomize();
    RawClient client = client();

    assertThat(client.askOne("<rp name='/ctl/mat/1/0'>").attributes())
        .containsEntry("index", "10")
        .containsEntry("flags", "263")
        .containsEntry("value", "21");
    assertThat(client.askOne("<list path=/ctl>").children().get(2).get("dir")).isEqualTo("1");
    assertThat(client.askOne("<list path=/ctl noderived>").children().get(2).get("dir")).isNull();
    assertThat(client.ask(ACCESS + "<wp name=/ctl/vec/2 value=5,6>"))
        .map(pu -> pu.get("index"))
        .containsExactly("1", "4");
    assertThat(client.value("/ctl/vec")).isEqualTo("1,2.5,5,1e-07");
  }

  @Test
  void laysCompoundsOutAsCDoes() {
    Map<String, Type> members = new LinkedHashMap<>();
    members.put("mode", Type.INT16);
    members.put("kp", Type.FLOAT64);
    members.put("lim", new Type.Array(Type.FLOAT32, 3));
    demo.parameter("/pid", new Type.Struct(members), Map.of("mode", 3, "kp", 2.5, "lim", "1,2,3"));
    RawClient client = client();
    client.ask(ACCESS + "<wp name=/pid/lim startindex=1 value=9>");
    Xml pid = client.askOne("<rp name=/pid>");

    assertThat(pid.attributes())
        .containsEntry("typ", "COMPOUND")
        .containsEntry("datasize", "32")
        .containsEntry("value", "3,2.5,1,9,3");
    assertThat(pid.children()).map(field -> field.get("offset")).containsExactly("0", "8", "16");
  }

  @Test
  void listsClients() {
    RawClient client = client();
    demo.connect().ask("<remote_host name=\"myhostname\" applicationname=\"GUI\" access=\"1\"/>");

    Xml other = client.askOne("<read_statics/>").children().get(1);
    assertThat(other.get("name")).startsWith("myhostname (");
    assertThat(other.attributes()).containsEntry("apname", "GUI").containsEntry("countin", "65");
  }

  @Test
  void cutsOffACommandPastTheAnnouncedLimit() {
    RawClient client = client();
    int limit = Integer.parseInt(client.greeting.get(0).get("recievebufsize"));

    assertThat(client.ask("<ping" + " ".repeat(limit - 6) + ">")).hasSize(1);
    assertThat(client.ask("<ping" + " ".repeat(limit - 5) + ">")).isEmpty();
    assertThat(client.closed).isTrue();
  }

  @Test
  void keepsPersistentParametersInAFile(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("state.json");
    Files.writeString(file, "{\"version\":1,\"values\":{\"/ctl/gain\":\"NaN\",\"/old\":4}}");
    demo.gain.persistent();
    demo.process.stateFile(file);
    RawClient client = client();

    assertThat(client.askOne("<rp index=0>").attributes())
        .containsEntry("persistent", "1")
        .containsEntry("value", "nan");
    client.ask(ACCESS + "<wp index=0 value=0.1>");
    assertThat(file).hasContent("{\"version\":1,\"values\":{\"/ctl/gain\":0.1,\"/old\":4}}");
  }

  @Test
  void leavesABrokenStateFileAlone(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("state.json"), "{\"version\":2}");
    demo.gain.persistent();
    demo.process.stateFile(file);

    assertThatThrownBy(demo::start).hasMessageContaining("no state file of version 1");
    assertThat(file).hasContent("{\"version\":2}");
  }
}
