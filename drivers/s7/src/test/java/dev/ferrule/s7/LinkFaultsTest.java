package dev.ferrule.s7;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Device;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Connection;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinkFaultsTest extends ScriptedTest {
  @Test
  void f01ALateReplyIsDropped() {
    Device impatient = plc.open("retries=0");
    List<byte[]> held = new ArrayList<>();
    plc.transmit = held::add;
    assertThat(impatient.read("DB1.DBB111").quality()).isEqualTo(Quality.UNREACHABLE);
    plc.transmit =
        frame ->
            plc.connection.write(
                ByteBuffer.allocate(2 * frame.length).put(held.get(0)).put(frame).array());
    assertThat(impatient.read("DB1.DBB222").value().asLong()).isEqualTo(222);
    assertThat(impatient.statistics().discardedBytes()).isPositive();
  }

  @Test
  void f03BytesAndFragmentsMayComeAnyhow() {
    plc.transmit =
        frame -> {
          String hex = ScriptedPlc.HEX.formatHex(frame);
          String fragments =
              "0300000702f000"
                  + "0300000c02f000"
                  + hex.substring(14, 24)
                  + "0300%04x02f085".formatted(frame.length - 5)
                  + hex.substring(24);
          for (byte each : ScriptedPlc.HEX.parseHex(fragments)) {
            plc.connection.write(new byte[] {each});
          }
        };
    assertThat(read("DB1.DBB1", "DB2.DBB2")).containsExactly("1", "2");
    assertThat(plc.jobs).hasSize(1);
  }

  @Test
  void f11ADeadConnectionIsReplaced() {
    read("MB1");
    Connection dead = plc.connection;
    plc.tamper = reply -> plc.connection == dead ? null : reply;
    assertThat(read("MB2")).containsExactly("2");
    assertThat(plc.network.connectAttempts()).isEqualTo(2);
  }

  @Test
  void f30RefusalsSayWhatToCheck() {
    plc.tamper = reply -> ScriptedPlc.refusal(reply, "8104");
    assertThat(device.read(device.select("DB1.DBB0", "DB2.DBB0")))
        .allSatisfy(
            reading ->
                assertThat(reading.reason()).contains("PUT/GET", "optimized", "rack and slot"));
    assertThat(write("MB0", 1).outcome()).isEqualTo(Outcome.REFUSED);
    assertThat(plc.jobs).hasSize(2);
    assertThat(plc.network.connectAttempts()).isOne();
  }

  @Test
  void f30AHangUpNamesRackAndSlotAndIsNotHammered() {
    plc.hangsUpOnConnect = true;
    for (int i = 0; i < 100; i++) {
      assertThat(device.read("MB0").reason()).contains("rack 0, slot 1");
    }
    assertThat(plc.network.connectAttempts()).as("connects for 100 reads").isLessThan(10);
    plc.hangsUpOnConnect = false;
    plc.network.loop().advance(Duration.ofSeconds(10));
    assertThat(read("MB3")).containsExactly("3");
  }

  @ParameterizedTest
  @CsvSource({
    "rack=1&slot=3&connection=op,c1020100c2020223",
    "local-tsap=10:00&remote-tsap=0X4D 57,c1021000c2024d57",
    "local-tsap=10.00&remote-tsap=4d57,c1021000c2024d57"
  })
  void f30BothTsapsCanBeSet(String options, String expected) {
    plc.open(options).read("MB0");
    assertThat(plc.connectRequest).endsWith(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "0401,ff04000812",
    "0401,ff040018123456",
    "0401,ff04001012",
    "0401,ff0400101234ff0400101234",
    "0402,ff0400101234",
    "0401,ff0300101234",
    "0401,ff04000f1234",
    "0501,ff",
    "'',''"
  })
  void aWrongReplyGivesNoValue(String parameter, String data) {
    plc.tamper = reply -> ScriptedPlc.reply(reply, parameter, data);
    assertThat(read("MW0")).containsExactly("invalid");
    plc.tamper = reply -> reply;
    assertThat(read("MW0")).containsExactly("1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "aabbcc",
        "03000002",
        "0300ffff",
        "0300004002f080",
        "0300000b06800001000300",
        "0300000802f08032"
      })
  void afterJunkAWriteIsNotRepeatedAndTheNextCallWorks(String junk) {
    plc.transmit = frame -> plc.connection.write(ScriptedPlc.HEX.parseHex(junk));
    assertThat(write("MB0", 9).outcome()).isEqualTo(Outcome.UNKNOWN);
    assertThat(plc.writes()).isOne();
    plc.transmit = frame -> plc.connection.write(frame);
    assertThat(read("MB0")).containsExactly("9");
  }

  @Test
  void aReplyCutShortIsNotFilledFromTheNext() {
    plc.parallelJobs = 2;
    List<byte[]> held = new ArrayList<>();
    plc.transmit =
        frame -> {
          held.add(frame);
          if (held.size() == 2) {
            plc.connection.write(
                ByteBuffer.allocate(held.get(0).length - 2 + frame.length)
                    .put(held.get(0), 0, held.get(0).length - 2)
                    .put(frame)
                    .array());
          } else if (held.size() > 2) {
            plc.connection.write(frame);
          }
        };
    assertThat(read("DB1.DBB0[222]", "DB2.DBB0[222]"))
        .allMatch(value -> value.endsWith(",220,221]"));
  }

  @Test
  void noMoreJobsAreOpenThanGranted() {
    plc.parallelJobs = 3;
    plc.tamper = reply -> null;
    device.readAsync("DB1.DBB0[2000]");
    plc.network.loop().advance(Duration.ofMillis(500));
    assertThat(plc.jobs).hasSize(3);
  }
}
