package dev.ferrule.opcuaserver.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.opcua.internal.OpcUaOptions;
import dev.ferrule.output.internal.OutputConfig;
import dev.ferrule.output.internal.OutputSection;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OpcUaConfigTest {
  private static OutputConfig read(String yaml) {
    Problems problems = new Problems();
    OpcUaOutputType type = new OpcUaOutputType();
    YamlMapping keys =
        YamlNode.parse(SourceFile.decode("site.yaml", yaml.getBytes(UTF_8)), problems)
            .mapping(type.keys(), key -> false);
    Optional<OutputConfig> config =
        type.read(
            new OutputSection(
                keys, new Settings(Path.of(""), Map.of("SECRET", "hunter2")::get), Map.of()));
    problems.throwIfErrors();
    return config.orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.0.0.0",
        "'::'",
        "192.0.2.7",
        "gateway.example",
        "127.0.0.1.example",
        "localhost.example",
        "0",
        "127.0.0.256"
      })
  void anAddressThatOthersReachNeedsALoginAndEncryption(String host) {
    String open = "{ host: " + host;
    String withUser = open + ", users: [{ name: a, password: b }]";

    assertThatThrownBy(() -> read(open + " }")).hasMessageContaining("clients must log in");
    assertThatThrownBy(() -> read(open + ", users: [] }"))
        .hasMessageContaining("clients must log in");
    for (String weak : List.of("none", "sign", "[encrypt, none]")) {
      assertThatThrownBy(() -> read(withUser + ", security: " + weak + " }"))
          .hasMessageContaining("must be encrypted");
    }
    assertThat(((OpcUaConfig) read(withUser + " }")).security())
        .containsExactly(OpcUaOptions.Security.ENCRYPT);
  }

  @Test
  void itBindsLoopbackUnlessToldOtherwise() {
    assertThat(((OpcUaConfig) read("{}")).socket()).hasToString("127.0.0.1:4840");
  }

  @Test
  void anUnchangedSectionIsEqualAndShowsNoPassword() {
    String yaml = "{ users: [{ name: a, password: '${SECRET}' }], security: [sign, encrypt] }";

    assertThat(read(yaml)).isEqualTo(read(yaml)).isNotEqualTo(read(yaml.replace("${SECRET}", "x")));
    assertThat(read(yaml).toString()).doesNotContain("hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          host: "127.0.0.1:4840"                    | without a port
          security: auto                            | encrypt
          security: []                              | Give none, sign or encrypt
          users: [{ name: a }]                      | password
          users: [{ name: a, password: "" }]        | not empty
          users: [{ name: a, password: b }, { name: a, password: c }] | already a user
          security: encrypt, trust: abc             | 64 hex digits
          trust: []                                 | Add 'security: encrypt'
          cert: a.pem                               | both cert and key
          cert: missing.pem, key: missing.key       | Cannot read missing.pem
          """)
  void aMistakeIsToldWithItsPlace(String keys, String message) {
    assertThatThrownBy(() -> read("{ " + keys + " }"))
        .hasMessageContaining("site.yaml:1:")
        .hasMessageContaining(message);
  }
}
