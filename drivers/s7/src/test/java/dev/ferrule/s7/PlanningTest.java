package dev.ferrule.s7;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Outcome;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanningTest extends ScriptedTest {
  @ParameterizedTest
  @CsvSource({
    "240,19,1,1",
    "240,20,1,2",
    "240,1,222,1",
    "240,1,223,2",
    "240,9,21,2",
    "960,20,1,1",
    "960,1,942,1"
  })
  void f27NoPduOverflows(int pduSize, int items, int bytes, int jobs) {
    plc.pduSize = pduSize;
    String[] names =
        IntStream.rangeClosed(1, items)
            .mapToObj(db -> "DB" + db + ".DBB0:BYTE[" + bytes + "]")
            .toArray(String[]::new);
    assertThat(read(names))
        .containsOnly(
            Value.from(IntStream.range(0, bytes).map(i -> i & 0xFF).toArray()).toString());
    assertThat(plc.jobs).hasSize(jobs);
  }

  @Test
  void f28FillFollowsOddItemsButTheLast() {
    plc.tamper = reply -> ScriptedPlc.reply(reply, "0402", "ff04001841424300ff0400101234");
    assertThat(read("DB1.DBB0:BYTE[3]", "DB2.DBW0")).containsExactly("[65,66,67]", "4660");
    plc.tamper = reply -> reply;
    device.write("DB1.DBB0", 0x5A);
    assertThat(ScriptedPlc.HEX.formatHex(plc.jobs.get(1))).endsWith("000400085a");
  }

  @Test
  void neighboursShareAnItem() {
    assertThat(
            read(IntStream.range(0, 100).mapToObj(i -> "DB1.DBB" + 2 * i).toArray(String[]::new)))
        .startsWith("0", "2")
        .endsWith("198");
    assertThat(plc.jobs).singleElement().satisfies(job -> assertThat(job[11]).isOne());
  }

  @Test
  void randomPointsReadRightAtAnyPduSize() {
    Random random = new Random(5);
    for (int round = 0; round < 40; round++) {
      plc.pduSize = 40 + random.nextInt(920);
      List<String> names = new ArrayList<>();
      List<String> expected = new ArrayList<>();
      for (int i = 0; i < 60; i++) {
        int start = random.nextInt(ScriptedPlc.SIZE + 20);
        int count = 1 + random.nextInt(i % 10 == 0 ? 600 : 9);
        names.add("DB" + (1 + random.nextInt(3)) + ".DBB" + start + "[" + count + "]");
        expected.add(
            start + count > ScriptedPlc.SIZE
                ? "rejected"
                : Value.from(IntStream.range(start, start + count).map(n -> n & 0xFF).toArray())
                    .toString());
      }
      assertThat(read(names.toArray(String[]::new))).isEqualTo(expected);
      plc.connection.close();
    }
  }

  @Test
  void aPointPastTheEndFailsAloneAndIsKeptApart() {
    String[] names = {"DB1.DBB1996", "DB1.DBB1998", "DB1.DBW1999"};
    assertThat(read(names)).containsExactly("204", "206", "rejected");
    plc.jobs.clear();
    assertThat(read(names)).containsExactly("204", "206", "rejected");
    assertThat(plc.jobs).hasSize(1);
    assertThat(device.read("DB1.DBW1999").reason())
        .contains("bytes 1999 to 2000 of DB1", "Optimized block access", "opc.tcp://");
  }

  @Test
  void aJobThatIsRefusedForOneItemIsHalved() {
    plc.tamper =
        reply ->
            ScriptedPlc.HEX.formatHex(reply).contains("05000000")
                ? ScriptedPlc.refusal(reply, "8701")
                : reply;
    assertThat(read("DB2.DBB7", "DB1.DBB1999", "DB1.DBB2000"))
        .containsExactly("7", "207", "rejected");
  }

  @Test
  void aWriteIsCutAgainForASmallerPdu() {
    plc.pduSize = 960;
    read("MB0");
    plc.connection.close();
    plc.pduSize = 240;
    plc.network.loop().advance(Duration.ofSeconds(1));
    device.write("DB1.DBB0[900]", Collections.nCopies(900, 7));
    assertThat(plc.get(0, 901)).isEqualTo("07".repeat(900) + "84");
    assertThat(plc.writes()).isEqualTo(5);
  }

  @Test
  void aWriteThatFailsHalfWaySaysSo() {
    WriteResult result = write("DB1.DBB1700[400]", Collections.nCopies(400, 7));
    assertThat(result.outcome()).isEqualTo(Outcome.UNKNOWN);
    assertThat(result.error().orElseThrow()).hasMessageContaining("1 of its 2 parts");
    assertThat(write("DB1.DBB2000", 1).outcome()).isEqualTo(Outcome.REFUSED);
  }
}
