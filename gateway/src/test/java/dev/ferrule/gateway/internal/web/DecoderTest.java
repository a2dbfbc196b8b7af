package dev.ferrule.gateway.internal.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Peer;
import dev.ferrule.text.internal.Hex;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecoderTest {
  private static final String S7_READ =
      "03 00 00 1F 02 F0 80 32 01 00 00 00 0C 00 0E 00 00 04 01 12 0A 10 04 00 01 00 04 84 00 00 10";

  private final Decoder decoder = new Decoder();

  /** The innermost fields in their order, as "name=value". */
  private static List<String> leaves(Object tree) {
    Map<?, ?> node = (Map<?, ?>) tree;
    List<?> fields = (List<?>) node.get("fields");
    return fields.isEmpty()
        ? List.of(node.get("name") + "=" + node.get("value"))
        : fields.stream().flatMap(field -> leaves(field).stream()).toList();
  }

  /**
   * The frame ends in text that looks like hex. The first three are what tshark and hexdump gave.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        0000  20 52 45 43 56 00 20 53 45 4e 44 00 08 00 45 00    RECV. SEND...E.
        0010  00 3b 12 34 00 00 ff 06 92 83 0a 01 01 01 0a 02   .;.4............
        0020  02 02 01 f6 9c 40 00 00 00 00 00 00 00 00 50 00   .....@........P.
        0030  20 00 7e 7c 00 00 00 01 00 00 00 0d 07 04 0a 31    .~|...........1
        0040  32 20 33 34 20 61 62 20 63                        2 34 ab c
        """,
        """
        00000000  00 01 00 00 00 0d 07 04  0a 31 32 20 33 34 20 61  ........ .12 34 a
        00000010  62 20 63                                          b c
        """,
        """
        00000000  00 01 00 00 00 0d 07 04  0a 31 32 20 33 34 20 61  |.........12 34 a|
        00000010  62 20 63                                          |b c|
        00000013
        """,
        "00000000: 0001 0000 000d 0704 0a31 3220 3334 2061  .........12 34 a\r\n00000010: 6220 63       b c",
        "0000   00 01 00 00 00 0d 07 04 0a 31 32 20 33 34 20 61\n0010   62 20 63",
        "0000 00 01 00 00 00 0d 07 04 0a 31 32 20 33 34 20 61\n0010 62 20 63",
        "00010000000d07040a31322033342061622063",
        "0001  0000  000d  0704  0a31  3220  3334  2061  6220  63",
        "\"\\x00\\x01\\x00\\x00\\x00\\x0d\\x07\\x04\\x0a\\x31\\x32\\x20\\x33\\x34\\x20\\x61\" \\\n\"\\x62\\x20\\x63\"",
        """
        /* Frame (19 bytes) */
        static const unsigned char pkt1[19] = {
        0x00, 0x01, 0x00, 0x00, 0x00, 0x0d, 0x07, 0x04, /* ....{... */
        0x0a, 0x31, 0x32, 0x20, 0x33, 0x34, 0x20, 0x61, /* .12 34 a */
        0x62, 0x20, 0x63                                /* b c */
        };"""
      })
  void takesHexAsOtherProgramsCopyIt(String pasted) {
    assertThat(leaves(decoder.decode("Modbus TCP reply", pasted).get("tree")))
        .startsWith("transactionId=1")
        .endsWith("data=31322033342061622063");
  }

  @Test
  void aDumpWithAMissingRowIsRefused() {
    assertThatThrownBy(() -> decoder.decode("Siemens S7", "0000   03 00\n0020   00 04"))
        .hasMessageContaining("offset on line 2");
  }

  @Test
  @Interop
  void decodesEachPacketOfARealCaptureAsTsharkDumpsIt() throws IOException {
    String capture = Folders.shared("data/s7/snap7_s300_everything.pcapng").toString();
    try (Peer tshark =
        Peer.start(
            new ProcessBuilder(
                "tshark", "-n", "-r", capture, "-Y", "s7comm", "--hexdump", "frames", "-x"))) {
      assertThat(
              Pattern.compile("(?m)^0000  .*\n(?:\\p{XDigit}{4}  .*\n)+")
                  .matcher(tshark.awaitSuccess())
                  .results())
          .hasSizeGreaterThan(50)
          .allSatisfy(
              dump ->
                  assertThat(decoder.decode("Siemens S7", dump.group()))
                      .containsKeys("tree", "skipped")
                      .doesNotContainKeys("error", "leftOver"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Modbus RTU reply   | 01 03 02 00 6F F8 69                   | data=006f      | damaged
          Modbus RTU reply   | 01 03 02 00 6F 68 F8                   | data=006f      | crc=swapped
          Modbus RTU request | 07 04 04 43 6A 80 00 C9 DC             | address=1091   | Modbus RTU reply
          Modbus TCP request | 00 01 00 00 00 07 07 04 04 43 6A 80 00 | count=27264    | Modbus TCP reply
          Modbus TCP request | 07 04 00 C8 00 02 F0 53                | protocolId=200 | Modbus RTU request
          """)
  void givesTheFieldsUpToAnErrorAndAHint(String choice, String hex, String field, String hint) {
    Map<String, Object> answer = decoder.decode(choice, hex);
    assertThat(answer).containsKey("error").doesNotContainKey("tree");
    assertThat(leaves(answer.get("partial"))).contains(field);
    assertThat((String) answer.get("hint")).contains(hint);
  }

  @Test
  void theWholeElementsOfABrokenListAreKept() {
    String secondItemIsCut =
        S7_READ.replace("00 1F", "00 22").replace("00 0E", "00 11").replace("04 01 12", "04 02 12")
            + " 12 0A 10";
    Map<String, Object> answer = decoder.decode("Siemens S7", secondItemIsCut);
    assertThat((String) answer.get("path")).contains("items[1]");
    assertThat(leaves(answer.get("partial"))).contains("reference=12", "block=4", "address=16");
  }

  @Test
  void anotherProtocolIdThanS7sIsAnError() {
    assertThat(decoder.decode("Siemens S7", S7_READ.replace("80 32", "80 33")))
        .containsEntry("path", "payload.message.protocolId")
        .containsEntry("bit", 56);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Siemens S7 | " + S7_READ,
        "Modbus TCP request | 00 01 00 00 00 0B 01 10 00 02 00 02 04 00 0A 01 02",
        "Modbus RTU reply | 07 04 04 43 6A 80 00 C9 DC",
        "DF1 message, without framing | 01 00 0F 00 E4 3A AB 02 07 89 1E 00 08 00 08 00"
      })
  void anyDamagedFrameGivesFields(String choice, String hex) {
    Random random = new Random(11);
    byte[] whole = Hex.parse(hex);
    for (int i = 0; i < 3000; i++) {
      byte[] frame =
          Arrays.copyOf(whole, i % 4 == 0 ? random.nextInt(1, whole.length + 20) : whole.length);
      frame[random.nextInt(frame.length)] = (byte) random.nextInt(i % 2 == 0 ? 256 : 20);
      assertThat(decoder.decode(choice, Hex.spaced(frame)).keySet())
          .containsAnyOf("tree", "partial");
    }
  }
}
