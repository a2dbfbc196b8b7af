package dev.ferrule.msr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Access;
import dev.ferrule.core.Device;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.WriteResult;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.core.internal.spi.Setup;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads and writes against a scripted server, well and badly behaved. */
class ClientTest {
  private final ScriptedServer server = new ScriptedServer();
  private final Device device = server.open("");
  private String stored = "0100";
  private int modified;

  private String parameter() {
    return "<parameter index=\"4\" name=\"/p\" hexvalue=\""
        + stored
        + "\" mtime=\""
        + modified
        + ".000000\" ID/>";
  }

  private void onWrite(Function<Xml, String> behaviour) {
    server.script =
        command ->
            switch (command.name()) {
              case "rp" -> parameter();
              case "wp" -> behaviour.apply(command);
              default -> "";
            };
  }

  private String store(String hex) {
    stored = hex;
    modified++;
    return "";
  }

  private WriteResult write(int value) {
    return device.write(List.of(Write.of(device.point("/p"), value)), WriteOptions.DEFAULT).get(0);
  }

  @ParameterizedTest
  @CsvSource({"endian=\"big\", FFFE", "arch=\"big\", FFFE", "endian=\"little\", FEFF"})
  void followsTheServersByteOrder(String greeting, String hex) {
    server.greeting = greeting;
    onWrite(command -> store(command.get("hexvalue")));
    device.write("/p", -2);

    assertThat(stored).isEqualTo(hex);
    assertThat(device.read("/p").value()).isEqualTo(Value.of(-2));
  }

  @Test
  void anAckIsNoSuccess() {
    onWrite(command -> "");
    assertThat(write(5).outcome()).isEqualTo(Outcome.REFUSED);

    onWrite(command -> "<warn text=\"No write access\" ID/>");
    assertThat(write(1).outcome()).isEqualTo(Outcome.REFUSED);

    onWrite(command -> store("0300"));
    assertThat(write(5).outcome()).isEqualTo(Outcome.UNKNOWN);
  }

  @Test
  void aValueThatTheProcessTookAndPutBackIsNotCalledRefused() {
    onWrite(command -> store(stored));
    assertThat(write(5).outcome()).isEqualTo(Outcome.UNKNOWN);
  }

  @Test
  void neverSendsAWriteTwiceOrOutOfRange() {
    onWrite(
        command -> {
          server.hangUp();
          return null;
        });

    assertThat(write(40_000).outcome()).isEqualTo(Outcome.NOT_SENT);
    assertThat(write(5).outcome()).isEqualTo(Outcome.UNKNOWN);
    assertThat(device.read("/p").isGood()).isTrue();
    assertThat(server.commands("wp")).hasSize(1);
  }

  @Test
  void withholdsAWriteWhoseParameterChangedItsTypeWhileItWaited() {
    Session session = ((SessionDevice) device).session();
    Point point = device.point("/p");
    Loop loop = session.loop();
    PreparedWrite write = loop.await(loop.submit(() -> session.prepare(point, Value.of(-2))));
    server.parameters = server.parameters.replace("TSHORT", "TUSHORT");
    server.hangUp();
    server.pass(Duration.ZERO);

    assertThatThrownBy(() -> loop.await(loop.submit(write::send))).hasMessageContaining("changed");
    assertThat(server.commands("wp")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<parameter index=\"4\" name=\"/p\" hexvalue=\"01\" ID/>",
        "<parameter index=\"4\" name=\"/p\" hexvalue=\"01zz\" ID/>",
        "<parameter index=\"4\" name=\"/p\" value=\"12\"34\" ID/>",
        "<parameter index=\"4\" name=\"/p\" value=\"70000\" ID/>",
        "<parameter index=\"4\" name=\"/p\" value=\"1,2\" ID/>",
        "<parameter index=\"4\" name=\"/p\" comment=\"x\" value=\"9\" value=\"1\" ID/>",
        "<parameter index=\"4\" name=\"/other\" value=\"1\" ID/>",
        "<parameter index=\"5\" name=\"/p\" value=\"1\" ID/>",
        "<parameter index=\"4\" name=\"/p\" value=\"1\" id=\"999\"/>",
        "<parameter index=\"4\" name=\"/p\" value=\"1",
        "<data><F c=\"3\" d=\"",
        "<connected name=\"MSR\"/>"
      })
  void makesNoValueOfAWrongAnswerAndRecovers(String reply) {
    server.script = command -> command.name().equals("rp") ? reply : "";
    assertThat(device.read("/p").quality()).isEqualTo(Quality.INVALID);

    onWrite(command -> "");
    assertThat(device.read("/p").value()).isEqualTo(Value.of(1));
  }

  @Test
  void readsThroughJunk() {
    server.script = command -> "\0<<a b=\"<x>&;</y><open><pu index=\"4\"/>" + parameter();

    assertThat(device.read("/p").value()).isEqualTo(Value.of(1));
  }

  @Test
  void silenceEndsInTimeAndTheNextCallWorks() {
    device.points();
    server.script = command -> null;

    assertThat(device.read("/p").quality()).isEqualTo(Quality.UNREACHABLE);
    assertThat(server.network.loop().elapsed()).isLessThanOrEqualTo(Duration.ofSeconds(6));
    onWrite(command -> "");
    assertThat(device.read("/p").isGood()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a < b & \"c\"",
        "5\" pipe",
        "<a href=\"x\">link</a>",
        "say \"hi\"> or \"bye\"/> now",
        "a=\"1\" typ=\"TINT\"",
        "open=\"",
        "two\n<lines>",
        "<ack id=\"1\"/>"
      })
  void survivesUnescapedComments(String comment) {
    server.parameters =
        ("<parameter index=\"4\" name=\"/p\" comment=\"%s\" datasize=\"2\" typ=\"TSHORT\""
                + " text=\"%<s\" flags=\"7\" value=\"1\"/>\r\n")
            .formatted(comment);

    assertThat(device.points())
        .hasSize(2)
        .startsWith(new Point("/p", Type.INT16, "", Access.READ_WRITE, comment));
  }

  @Test
  void readsADoubleExactlyFromAServerThatIgnoresHex() {
    server.script =
        command ->
            switch (command.name()) {
              case "rk" -> "<channel index=\"3\" name=\"/s\" time=\"5.0\" value=\"0.3\" ID/>";
              case "xsad" ->
                  "<data group=\"1\" time=\"6.25\"><F c=\"3\" d=\"NDMzMzMz0z8=\"/></data>";
              default -> "";
            };
    Reading exact = device.read("/s");
    server.pass(Duration.ZERO);

    assertThat(exact.value().asDouble()).isEqualTo(0.1 + 0.2);
    assertThat(exact.time()).isEqualTo(Instant.ofEpochMilli(6250));
    assertThat(server.commands("xsod")).hasSize(1);
    // The next group gets no sample, and the digits stand.
    assertThat(device.read("/s").value().asDouble()).isEqualTo(0.3);
  }

  @Test
  void logsInWithPlainWhereThatIsAllThereIs() {
    server.greeting = ScriptedServer.NEW;
    server.script =
        command ->
            command.get("mech") == null
                ? "<saslauth mechlist=\"DIGEST-MD5 NTLM PLAIN LOGIN ANONYMOUS\"/>"
                : "<saslauth serverdata=\"lkjasdflkj\" success=\"1\"/>";

    assertThat(server.open("?user=a&password=b").points()).hasSize(2);
    assertThat(server.commands("auth").get(1).get("clientdata")).isEqualTo("AGEAYg==");
  }

  @Test
  void neverFallsBackFromTls() {
    server.greeting = ScriptedServer.NEW;
    Device secure = Drivers.open(Setup.of("msr+tls://plant?user=a&password=b", server.network));

    assertThat(secure.read("/p").reason()).contains("no TLS");
    assertThat(server.commands).isEmpty();
  }

  @Test
  void countsTheHistoryDownPastZero() {
    server.script =
        command ->
            switch (command.attributes().getOrDefault("seq", "")) {
              case "" ->
                  "<message_history ID><reset name=\"/L\" seq=\"0\" time=\"9.0\"/></message_history>";
              case "4294967295" -> "<info name=\"/L\" seq=\"4294967295\" time=\"8.0\" ID/>";
              default -> "";
            };

    assertThat(device.call("history").orElseThrow().asList())
        .map(event -> event.asStruct().get("sequence").asLong())
        .containsExactly(4294967295L, 0L);
  }
}
