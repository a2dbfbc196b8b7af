package dev.ferrule.opcua.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.text.internal.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The messages that come before the secure channel: Hello, Acknowledge and Error. */
class HelloTest {
  private final VirtualNetwork network = new VirtualNetwork();

  @ParameterizedTest
  @CsvSource({
    "41434B46 0C000000 00000000, damaged or forged (Bad_DecodingError)",
    "41434B46 1C000000 00000000 FF030000 00200000 00000000 00000000, Bad_TcpNotEnoughResources",
    "45525246 0A000000 0000, damaged or forged (Bad_DecodingError)",
    "45525246 0C000000 00007D80, refused the connection: Bad_TcpServerTooBusy.",
    "45525246 12000000 00007D80 09000000 4E6F, refused the connection: Bad_TcpServerTooBusy (No)",
    "45525243 10000000 00007D80 FFFFFFFF, refused the connection: Bad_TcpServerTooBusy."
  })
  void aDamagedAnswerIsExplained(String answer, String reason) {
    network.listen(
        new Endpoint.Tcp("plc", 4840),
        network.loop(),
        10,
        connection ->
            inbox -> {
              inbox.skip(inbox.size());
              connection.write(Hex.parse(answer));
            });

    try (Device device = Drivers.open(Setup.of("opc.tcp://plc", network))) {
      assertThat(device.read("i=2258").reason()).contains(reason);
    }
  }

  @Test
  void aPathThatNoHelloCanHoldIsRefused() {
    Setup setup = Setup.of("opc.tcp://plc/" + "a".repeat(4096), network);

    assertThatThrownBy(() -> Drivers.open(setup))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("4096 bytes");
  }
}
