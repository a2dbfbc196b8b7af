package dev.ferrule.cli.internal.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.cli.internal.Run;
import dev.ferrule.cli.internal.Running;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DemoTest {
  @Test
  void readsEveryProtocolOnAnotherPortIfItsOwnIsBusyAndLeavesNoFile() throws IOException {
    try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Run run = Run.ferrule("demo", "--port", String.valueOf(busy.getLocalPort()), "--for", "1ms");
      assertThat(run.status()).isZero();
      assertThat(List.of("modbus", "s7", "df1", "thingset", "msr", "opc.tcp"))
          .allSatisfy(
              protocol -> assertThat(run.out()).containsPattern(" " + protocol + " .* good"));
      assertThat(run.out())
          .containsPattern("site +computed +Solar power +[\\d.]+ +W +good")
          .containsPattern("alarms +computed +Oven hot +(true|false) +good");
      assertThat(run.out())
          .contains("http://127.0.0.1:")
          .doesNotContain(":" + busy.getLocalPort() + "/");
      assertThat(Path.of(run.out().replaceAll("(?s).*tags=([^']+)'.*", "$1")).getParent())
          .doesNotExist();
    }
  }

  @Test
  void theCommandsThatItPrintsWork() {
    try (Running demo = Running.ferrule("demo", "--port", "0")) {
      List<String> lines = demo.awaitLines(printed -> printed.contains("Ctrl-C ends the demo."));
      assertThat(lines)
          .filteredOn(line -> line.startsWith("  ./ferrule "))
          .hasSize(7)
          .allSatisfy(
              line -> {
                String command =
                    line.substring("  ./ferrule ".length())
                        + (line.contains(" watch ") ? " --count 1" : "");
                String[] args =
                    Pattern.compile("'[^']*'|\\S+")
                        .matcher(command)
                        .results()
                        .map(word -> word.group().replace("'", ""))
                        .toArray(String[]::new);
                assertThat(Run.ferrule(args))
                    .extracting(Run::status, Run::err)
                    .containsExactly(0, "");
              });
    }
  }
}
