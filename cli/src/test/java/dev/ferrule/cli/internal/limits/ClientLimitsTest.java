package dev.ferrule.cli.internal.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.ferrule.cli.internal.Standalone;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ClientLimitsTest {
  private static final String GREETING = "<connected name='MSR'/>\r\n";

  /** Twice the client's heap. */
  private static final int BYTES_TO_SEND = 512 << 20;

  static Stream<Arguments> endlessAnswers() {
    String large = "<parameter id='1-1' value='" + "1,".repeat(4_000_000) + "'/>\r\n";
    return Stream.of(
        arguments("msr", GREETING + "<parameters>", "<parameter name='/a'/>\r\n", "MiB of memory"),
        arguments("msr", GREETING, large, "MiB of memory"),
        arguments("msr", GREETING, "<ping id='1-1'/>\r\n", "100000 messages"),
        arguments("msr", GREETING + "<parameter value='", "1,", "a message of over"),
        arguments("thingset", ":85 [", "1,", "a message of over 1048576 bytes"));
  }

  @ParameterizedTest(name = "{index}: {0}, {3}")
  @MethodSource("endlessAnswers")
  void anAnswerWithoutEndIsRefusedByItsLimit(
      String scheme, String start, String repeated, String limit, @TempDir Path folder)
      throws IOException {
    try (ServerSocket device = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Peer client =
            Standalone.ferrule(
                folder,
                "browse",
                "%s://127.0.0.1:%s?timeout=30s&retries=0"
                    .formatted(scheme, device.getLocalPort()))) {
      new Thread(() -> babble(device, start, repeated)).start();
      assertThat(client.awaitExit()).isEqualTo(1);
      assertThat(client.output()).contains(limit, "which is the limit").hasLineCount(1);
    }
  }

  private static void babble(ServerSocket device, String start, String repeated) {
    byte[] more = repeated.repeat(1 + 65_536 / repeated.length()).getBytes(UTF_8);
    try (Socket client = device.accept()) {
      client.getOutputStream().write(start.getBytes(UTF_8));
      for (int sent = 0; sent < BYTES_TO_SEND; sent += more.length) {
        client.getOutputStream().write(more);
      }
    } catch (IOException expected) {
      // The client has hung up.
    }
  }
}
