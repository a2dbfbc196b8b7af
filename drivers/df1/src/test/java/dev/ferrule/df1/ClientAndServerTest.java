package dev.ferrule.df1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.SerialPair;
import dev.ferrule.text.internal.Hex;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every type, between the public client and server, on real sockets and serial ports. */
class ClientAndServerTest {
  private static final Map<String, String> VALUES =
      Map.ofEntries(
          Map.entry("N7:300", "-32768"),
          Map.entry("N7:0[3]", "[4112,784,1552]"),
          Map.entry("N300:0", "5"),
          Map.entry("F8:1", "14.2"),
          Map.entry("B3:1", "65535"),
          Map.entry("B3/46[4]", "[true,false,true,true]"),
          Map.entry("T4:0", "{\"EN\":true,\"TT\":false,\"DN\":true,\"PRE\":600,\"ACC\":17}"),
          Map.entry("C5:1.ACC[2]", "[-1,2]"),
          Map.entry("C5:1.OV", "true"),
          Map.entry("R6:0.LEN", "12"),
          Map.entry("S:5", "7"),
          Map.entry("I:1.2", "-2"),
          Map.entry("O:0/3", "true"),
          Map.entry("L10:1", "-2147483648"),
          Map.entry("L10:0/31", "true"),
          Map.entry("ST9:0[2]", "[\"Grüße\",\"" + "x".repeat(82) + "\"]"),
          Map.entry("U:20[2]", "[1,-1]"));

  @ParameterizedTest
  @ValueSource(strings = {"crc", "bcc"})
  void overTcp(String checksum) {
    try (Df1Server server = serve("df1://127.0.0.1:0?timeout=30s&checksum=" + checksum)) {
      exercise(server, server.uri());
    }
  }

  @Interop
  @ParameterizedTest
  @ValueSource(strings = {"crc", "bcc"})
  void overASerialLine(String checksum, @TempDir Path folder) {
    String options = "?timeout=30s&checksum=" + checksum;
    try (SerialPair pair = SerialPair.in(folder);
        Df1Server server = serve("df1://" + pair.far() + options)) {
      exercise(server, "df1://" + pair.near() + options);
    }
  }

  private static Df1Server serve(String uri) {
    return Df1Server.builder()
        .file("ST9", 2)
        .file("L10", 2)
        .file("N300", 1)
        .processor("1747-L532")
        .start(uri);
  }

  private static void exercise(Df1Server server, String uri) {
    try (Device device = Ferrule.open(uri);
        Df1Client client = Df1Client.open(uri)) {
      VALUES.forEach(device::write);
      VALUES.forEach(
          (address, value) -> assertThat(server.read(address)).as(address).hasToString(value));
      assertThat(device.read(device.select(VALUES.keySet().toArray(String[]::new))))
          .allSatisfy(
              reading ->
                  assertThat(reading.value()).hasToString(VALUES.get(reading.point().name())));
      assertThat(device.call("identify").orElseThrow().toString())
          .contains("\"processor\":\"1747-L532\"", "\"mode\":\"run\"");

      server.write("N7:50", 0x00F0);
      client.writeMasked("N7:50", 0x0011, 0x0001);
      client.writeUnprotected(51, new byte[] {1, 2});
      assertThat(client.readTyped("N7:50", 4))
          .containsExactly(0xE1, 0, 1, 2)
          .isEqualTo(client.readUnprotected(50, 4));
      byte[] delimiters = Hex.parse("10".repeat(243));
      assertThat(client.echo(delimiters)).isEqualTo(delimiters);
      assertThat(client.diagnosticStatus()).hasSize(24);
      assertThatThrownBy(() -> client.readTyped("F7:0", 4))
          .isInstanceOfSatisfying(
              Df1Exception.class, e -> assertThat(e.extendedCode()).isEqualTo(0x17));
    }
  }
}
