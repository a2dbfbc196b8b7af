package dev.ferrule.s7;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServerTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String CONNECT = "0300001611e00000000100c1020100c2020102c00109";
  private static final String SETUP = "0300001902f08032010000000000080000f0000008000803f0";

  private final VirtualNetwork network = new VirtualNetwork();

  /** All that a server with these options sends in answer to the frames. */
  private String answerTo(String options, String frames) {
    Drivers.simulate(Setup.of("s7://plc?" + options, network));
    StringBuilder heard = new StringBuilder();
    network.connect(
        new Endpoint.Tcp("plc", 102),
        network.loop(),
        Duration.ofSeconds(1),
        connection -> {
          connection.write(HEX.parseHex(frames));
          return inbox -> heard.append(HEX.formatHex(inbox.take(inbox.size())));
        },
        heard::append);
    network.loop().advance(Duration.ofSeconds(1));
    return heard.toString();
  }

  @Test
  void shakesHandsAsARecordedCpuDoes() {
    assertThat(answerTo("pdu=240&jobs=3", CONNECT + SETUP))
        .isEqualTo(
            "0300001611d00001000300c00109c1020100c2020102"
                + "0300001b02f080320300000000000800000000f0000003000300f0");
  }

  @ParameterizedTest
  @CsvSource({
    "020001000984000000,04010a000000",
    "020002000184003ff8,040105000000",
    "0200df000184000000,000000008500",
    "010002000184000000,040106000000",
    "080001000083000000,0401ff07000400000000"
  })
  void answersAndRefusesAsACpuDoes(String item, String ending) {
    assertThat(
            answerTo(
                "pdu=240", CONNECT + SETUP + "0300001f02f080320100000001000e00000401120a10" + item))
        .endsWith(ending);
  }

  @Test
  void refusesARequestLargerThanThePdu() {
    String job = "0300010302f08032010000000100f200000414" + "120a10020001000184000000".repeat(20);
    assertThat(answerTo("pdu=240", CONNECT + SETUP + job)).endsWith("320200000001000000008500");
  }

  @Test
  void holdsClientsToItsTsap() {
    Drivers.simulate(Setup.of("s7://plc?remote-tsap=02.00", network));
    assertThat(Drivers.open(Setup.of("s7://plc", network)).read("MB0").reason())
        .contains("refused the connection", "remote-tsap");
    assertThat(Drivers.open(Setup.of("s7://plc?remote-tsap=0200", network)).read("MB0").isGood())
        .isTrue();
  }

  @Test
  void servesTheTypedClient() {
    try (S7Server server =
            S7Server.builder()
                .dataBlock(5, 1000)
                .dataBlock(2, 1)
                .pduSize(100)
                .start("s7://127.0.0.1:0?timeout=1m");
        S7Client client = S7Client.open(server.uri())) {
      server.write("DB5.DBD996:REAL", -2.5);
      assertThat(HEX.formatHex(client.readBytes("DB5.DBB0", 1000)))
          .isEqualTo("00".repeat(996) + "c0200000");
      client.writeBytes("T7", HEX.parseHex("2504"));
      assertThat(server.read("T7").asDuration()).hasSeconds(504);
      assertThat(client.pduSize()).isEqualTo(100);
      assertThat(client.dataBlocks()).containsExactly(2, 5);
      assertThat(client.readSzl(0x001C, 0)).hasSize(9);
      assertThat(client.readClock()).isAfter(LocalDate.of(2020, 1, 1).atStartOfDay());
      assertThatThrownBy(() -> client.readBytes("DB1.DBB0", 1))
          .isInstanceOfSatisfying(S7Exception.class, e -> assertThat(e.code()).isEqualTo(0x0A));
    }
  }
}
