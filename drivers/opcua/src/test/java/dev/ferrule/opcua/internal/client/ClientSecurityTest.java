package dev.ferrule.opcua.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.opcua.internal.Certificates;
import dev.ferrule.opcua.internal.Credentials;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClientSecurityTest {
  @TempDir static Path folder;
  private static Credentials server;

  @BeforeAll
  static void certify() {
    server = Credentials.keptIn(folder, "server", List.of());
  }

  /** Each offer is a mode, a policy and, if it has one, the policy of its password. */
  private static String choose(String options, X509Certificate shown, String... offers) {
    List<EndpointDescription> endpoints = new ArrayList<>();
    for (String offer : offers) {
      String[] words = offer.split(" ", -1);
      String prefix = "http://opcfoundation.org/UA/SecurityPolicy#";
      UserTokenPolicy[] logins = {
        new UserTokenPolicy("", UserTokenType.Anonymous, null, null, null),
        new UserTokenPolicy(
            "", UserTokenType.UserName, null, null, words.length > 2 ? prefix + words[2] : null)
      };
      endpoints.add(
          new EndpointDescription(
              "opc.tcp://x",
              null,
              ByteString.of(Certificates.bytes(shown)),
              MessageSecurityMode.valueOf(words[0]),
              prefix + words[1],
              logins,
              "",
              ubyte(0)));
    }
    try {
      ClientSecurity.Choice choice =
          new ClientSecurity(DeviceUri.parse("opc.tcp://" + options + "&pki=" + folder))
              .choose(endpoints);
      return choice.endpoint().getSecurityMode() + " " + choice.policy();
    } catch (DeviceException e) {
      return e.getMessage();
    }
  }

  @Test
  void takesTheStrongestThatItKnowsOrWhatTheUriSays() {
    String[] offers = {
      "None None",
      "Sign Aes256_Sha256_RsaPss",
      "SignAndEncrypt Basic256Sha256",
      "SignAndEncrypt Basic128Rsa15",
      "SignAndEncrypt ECC_nistP256",
      "SignAndEncrypt None"
    };

    assertThat(choose("plc?verify=false", server.certificate(), offers))
        .isEqualTo("SignAndEncrypt Basic256Sha256");
    assertThat(choose("plc?verify=false&security=sign", server.certificate(), offers))
        .isEqualTo("Sign Aes256_Sha256_RsaPss");
    assertThat(choose("plc?security=none", server.certificate(), offers)).isEqualTo("None None");
    assertThat(choose("plc?", server.certificate(), offers))
        .as("no falling back")
        .contains("is not trusted");
  }

  @Test
  void aPasswordIsNotSentInTheClearUnasked() {
    String login = "plc?verify=false&user=a&password=b";

    assertThat(choose(login, server.certificate(), "Sign Basic256Sha256 None"))
        .contains("not even for the password");
    assertThat(choose(login, server.certificate(), "Sign Basic256Sha256"))
        .isEqualTo("Sign Basic256Sha256");
    assertThat(choose(login + "&security=sign", server.certificate(), "Sign Basic256Sha256 None"))
        .isEqualTo("Sign Basic256Sha256");
  }

  @Test
  @Interop
  void anAuthorityVouchesOnlyForTheHostThatItNamedAndUntilItRevokes() throws IOException {
    dev.ferrule.testkit.Certificates made = dev.ferrule.testkit.Certificates.in(folder);
    X509Certificate signed = Certificates.read(Path.of(made.file("server.pem"))).get(0);
    X509Certificate stranger = Certificates.read(Path.of(made.file("stranger.pem"))).get(0);
    String ca = "?ca=" + made.file("ca.pem");
    String offer = "SignAndEncrypt Basic256Sha256";

    assertThat(choose("127.0.0.1" + ca, signed, offer)).isEqualTo(offer);
    assertThat(choose("127.0.0.1" + ca, stranger, offer)).contains("is not trusted.");
    assertThat(choose("plc" + ca, signed, offer))
        .contains("is not trusted (Bad_CertificateHostNameInvalid)");
    assertThat(choose("plc" + ca + "&verify-name=false", signed, offer)).isEqualTo(offer);

    Path index = Files.createFile(folder.resolve("index"));
    Files.writeString(
        folder.resolve("ca.cnf"),
        "[ca]\ndefault_ca=ca\ndefault_md=sha256\ndefault_crl_days=2\ndatabase=" + index);
    String authority =
        "openssl ca -config %1$s/ca.cnf -cert %1$s/ca.pem -keyfile %1$s/ca.key ".formatted(folder);
    String publish = authority + "-gencrl -out " + folder.resolve("trusted/ca.crl");
    Peer.run(publish.split(" "));
    assertThat(choose("127.0.0.1" + ca, signed, offer)).isEqualTo(offer);
    Peer.run((authority + "-revoke " + made.file("server.pem")).split(" "));
    Peer.run(publish.split(" "));
    assertThat(choose("127.0.0.1" + ca, signed, offer))
        .contains("is not trusted (Bad_CertificateRevoked)");
  }
}
