package dev.ferrule.msr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LoginTest {
  private static final String WRITE = "<remote_host access=1><wp index=0 value=2>";

  private final DemoProcess demo = new DemoProcess();

  @BeforeEach
  void addUser() {
    demo.process.user("tim", "tanstaaftanstaaf");
  }

  private static String base64(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }

  private static String plain(String password) {
    return "<auth mech=\"PLAIN\" clientdata=\"" + base64("\0tim\0" + password) + "\"/>";
  }

  @Test
  void accessAloneGrantsNothing() {
    demo.start();
    RawClient client = demo.connect();

    assertThat(client.askOne("<auth/>").get("mechlist")).isEqualTo("CRAM-MD5 PLAIN");
    assertThat(client.askOne(WRITE).get("text")).isEqualTo("No write access");
    assertThat(client.askOne("<auth mech=\"PLAIN\" clientdata=\"lkjsdlfjkl\"/>").get("success"))
        .isEqualTo("0");
    assertThat(client.askOne(plain("tanstaaftanstaaf")).get("success")).isEqualTo("1");
    assertThat(client.askOne(WRITE).name()).isEqualTo("pu");
    assertThat(client.askOne("<auth logout=1>" + WRITE).name()).isEqualTo("warn");
  }

  @Test
  void speaksCramMd5() throws GeneralSecurityException {
    demo.start();
    RawClient client = demo.connect();
    String challenge = client.askOne("<auth mech='CRAM-MD5'/>").get("serverdata");
    Mac mac = Mac.getInstance("HmacMD5");
    mac.init(new SecretKeySpec("tanstaaftanstaaf".getBytes(UTF_8), "HmacMD5"));
    String digest = HexFormat.of().formatHex(mac.doFinal(Base64.getDecoder().decode(challenge)));
    String response = "<auth clientdata='" + base64("tim " + digest) + "'/>";

    assertThat(client.askOne(response).get("success")).isEqualTo("1");
    client.ask("<auth mech='CRAM-MD5'/>");
    assertThat(client.askOne(response).get("success")).isEqualTo("0");
  }

  @Test
  void aMandatoryLoginHidesEverythingAndEndsGuessing() {
    demo.process.requireLogin();
    demo.start();
    RawClient client = demo.connect();
    demo.stop.set(true);
    demo.run(1);

    assertThat(client.greeting).map(Xml::name).containsExactly("connected", "saslauth");
    assertThat(client.greeting.get(0).get("login")).isEqualTo("mandatory");
    assertThat(client.ask("<rp><xsad channels=0>")).map(Xml::name).containsExactly("warn", "warn");
    assertThat(client.ask(plain("guess").repeat(9))).hasSize(5);
    assertThat(client.closed).isTrue();
  }

  @Test
  void ourClientLogsInAndNeverShowsThePassword() {
    demo.process.requireLogin();
    demo.start();
    List<String> trace = new ArrayList<>();
    DeviceUri uri = DeviceUri.parse("msr://plant?user=tim&password=tanstaaftanstaaf");
    Drivers.open(new Setup(uri, demo.network, new Trace(trace::add))).write("/ctl/gain", 4);

    assertThat(demo.gain.getDouble()).isEqualTo(4);
    assertThat(String.join("\n", trace)).contains("clientdata=\"***\"").doesNotContain("tanst");
    assertThat(demo.open("").read("/ctl/gain").reason()).contains("demands a login");
    assertThat(demo.open("?user=tim&password=x").read("/ctl/gain").reason())
        .contains("refused the login");
  }
}
