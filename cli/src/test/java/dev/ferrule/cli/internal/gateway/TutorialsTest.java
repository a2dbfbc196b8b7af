package dev.ferrule.cli.internal.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.cli.internal.ManualPage;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows the tutorials, and the guides that have commands with their answers. */
@Interop
class TutorialsTest {
  @TempDir Path folder;
  @TempDir Path serverFolder;
  private final int serverPort = Ports.free();

  private void follow(String name) throws IOException {
    ManualPage page =
        ManualPage.of("docs/" + name + ".md").withPort(1883, serverPort).withPort(8086, serverPort);
    for (int port : List.of(5020, 1102, 8080, 8443)) {
      page = page.withPort(port, Ports.free());
    }
    assertThat(page.follow(folder))
        .isPositive()
        .isEqualTo(page.text().lines().filter(line -> line.startsWith("$ ")).count());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tutorials/first-meter",
        "tutorials/siemens-plc",
        "tutorials/java",
        "tutorials/mspec-tutorial",
        "how-to/http-api",
        "how-to/operating"
      })
  void withFerruleAlone(String name) throws IOException {
    follow(name);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"$ echo 230.5 V\n230.4 V\n", "$ echo a; echo b\nb\na\n", "$ false | cat\n"})
  void aPageThatPromisesSomethingElseFails(String block) {
    assertThatThrownBy(() -> new ManualPage("```console\n" + block + "```").follow(folder))
        .isInstanceOf(AssertionError.class);
  }

  @Test
  void homeAssistant() throws IOException {
    try (Peer broker = new Servers(serverFolder, serverPort).mosquitto("")) {
      follow("tutorials/home-assistant");
      assertThat(broker.output()).contains("New client connected");
    }
  }

  @Test
  void grafana() throws Exception {
    try (Peer database = new Servers(serverFolder, serverPort).influxDb()) {
      follow("tutorials/grafana");
      assertThat(database.output()).doesNotContain("lvl=error");
    }
  }
}
