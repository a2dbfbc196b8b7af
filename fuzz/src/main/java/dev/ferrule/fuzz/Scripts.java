package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Requests that other clients send, and ours does not in a {@link Protocol}'s session. */
final class Scripts {
  static final List<byte[]> MODBUS =
      Stream.of(
              "00010000000601050003ff00",
              "000100000008010f00000008015a",
              "0001000000080116000400f20025",
              "00010000000d011700000002000100010200ff",
              "000100000006010800001234")
          .map(HexFormat.of()::parseHex)
          .toList();

  static final List<byte[]> MSR =
      Stream.of(
              "<remote_host name='a' applicationname=b access=1 aic polite='0'/><wp index='0' value='2.5' startindex='0' id='1'/>",
              "<remote_host access=\"1\"><wp name=\"/spare/vector\" hexvalue=\"000000000000F03F\" startindex=\"1\">",
              "<xsad channels='0,1,2' reduction='2' blocksize='3' precision='4' group='1'/><xsod channels='1' group='1'/>",
              "<xsad channels='0' event='1' coding='Base64' sync='1'/><xsap parameters='0,1'/><xsop monitor='all'/>",
              "<list path='/osc' hex noderived/><rk name='/osc/sin' short/><rp index='1' hex/><rpv/><rs/>",
              "<message_history seq='1'/><echo/><ping id='&amp;&#65;'/><auth mech='PLAIN' clientdata='AGEAYg=='/>")
          .map(text -> text.getBytes(UTF_8))
          .toList();

  static final List<byte[]> THINGSET =
      Stream.of(
              "!output [\"Bat_V\"]\n!input {\"EnableSwitch\":false}\n!auth \"mypass\"\n!pub {\"Serial_1s\":true}\n!log\n",
              "+mLive_ \"Bat/rCurrent_A\"\n-mLive_ \"Bat/rCurrent_A\"\n?ErrorMemory_100/0\n@Load {\"wEnable\":true}\n!Device/xReset []\n")
          .map(text -> text.getBytes(UTF_8))
          .toList();

  private Scripts() {}
}
