package dev.ferrule.modbus;

import static dev.ferrule.modbus.ScriptedDevice.RTU;
import static dev.ferrule.modbus.ScriptedDevice.TCP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.WriteResult;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writes that are refused, lost, or might disturb their neighbours. */
class WriteFaultsTest {
  private final ScriptedDevice device = new ScriptedDevice();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "unit=1            | hr:5                | 42    | 06 00 05 00 2A",
        "write-function=16 | hr:5                | 42    | 10 00 05 00 01 02 00 2A",
        "write-function=6  | hr:16#2             | 1,255 | 10 00 10 00 02 04 00 01 00 FF",
        "unit=1            | int16(hr:10)/10     | -21.5 | 06 00 0A FF 29",
        "unit=1            | 40011               | 5     | 06 00 0A 00 05",
        "write-function=15 | c:3                 | true  | 0F 00 03 00 01 01 01",
        "unit=1            | c:4#10 | 1,0,1,1,0,0,0,0,0,1 | 0F 00 04 00 0A 02 0D 02",
        "write-function=22 | bitsetbit(hr:7;1)   | true  | 16 00 07 FF FD 00 02",
        "unit=1            | ieee754_32(hr:1,hr:0) | 230.5 | 10 00 00 00 02 04 80 00 43 66"
      })
  void aWriteIsOneRequestWithTheChosenFunction(
      String option, String point, String value, String pdu) {
    device.open(TCP + "?" + option).write(point, value);
    assertThat(device.pdus()).containsExactly(pdu);
  }

  @ParameterizedTest
  @CsvSource({"unit=1, 86 01, 16", "write-function=16, 90 02, 6"})
  void aRefusedFunctionNamesTheSettingAndIsNotTriedAnotherWay(
      String option, String refusal, int other) {
    device.next(request -> request.answer(refusal));
    assertThatThrownBy(() -> device.open(TCP + "?" + option).write("hr:5", 42))
        .hasMessageContaining("writeFunction: " + other)
        .hasCauseInstanceOf(ModbusException.class);
    assertThat(device.requests).hasSize(1);
  }

  @Test
  void twoCallersSettingBitsOfOneRegisterKeepAllOthers() {
    int[] register = {0x00F0};
    device.script =
        request -> {
          register[0] = request.pdu[0] == 6 ? request.word(1) : register[0];
          byte[] reply = request.properReply(address -> register[0]);
          request.after(10, () -> request.send(reply));
        };
    device.open(TCP + "?pipeline=8").writeAsync("bitsetbit(hr:7;0)", true);
    device.open(TCP + "?pipeline=8").write("bitsetbit(hr:7;1)", true);
    assertThat(device.pdus())
        .containsExactly("03 00 07 00 01", "06 00 07 00 F1", "03 00 07 00 01", "06 00 07 00 F3");
  }

  @ParameterizedTest
  @CsvSource({
    "hang up, UNKNOWN",
    "86 0B, UNKNOWN",
    "86 05, UNKNOWN",
    "86 06, REFUSED",
    "86 03, REFUSED"
  })
  void aWriteIsNeverSentAgain(String reaction, Outcome outcome) {
    device.script =
        request -> {
          if (reaction.equals("hang up")) {
            request.connection.close();
          } else {
            request.answer(reaction);
          }
        };
    Device client = device.open(TCP + "?retries=5");
    assertThatThrownBy(() -> client.write("hr:9", 1))
        .isInstanceOfSatisfying(
            WriteException.class, e -> assertThat(e.outcome()).isEqualTo(outcome));
    device.loop.advance(Duration.ofMinutes(1));
    assertThat(device.pdus()).containsExactly("06 00 09 00 01");
    assertThat(client.statistics().writes()).isOne();
  }

  @Test
  void anAcknowledgedWriteThatDidNotTakeIsReportedWithBothNumbers() {
    device.script = request -> request.send(request.properReply(address -> 80));
    Device client = device.open(TCP);
    WriteOptions verified = WriteOptions.DEFAULT.verifiedWithin(Duration.ofSeconds(1));
    List<WriteResult> results =
        client.write(
            List.of(Write.of(client.point("hr:5"), 100), Write.of(client.point("hr:6"), 1)),
            verified);
    assertThat(results)
        .map(WriteResult::outcome)
        .containsExactly(Outcome.WRITTEN, Outcome.NOT_SENT);
    assertThatThrownBy(results.get(0)::orThrow)
        .hasMessageContaining("100")
        .hasMessageContaining("80");
    assertThatThrownBy(results.get(1)::orThrow)
        .hasMessage("Not sent, because of the error on 'hr:5'.");
  }

  @Test
  void aBroadcastWaitsForNoReplyButLeavesTimeToActOnIt() {
    device.script = request -> {};
    Device everyone = device.open(RTU + "?unit=0");
    everyone.write("hr:5", 42);
    assertThat(device.millis()).isEqualTo(100);
    assertThatThrownBy(() -> everyone.read("hr:5"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("broadcast");
    assertThatThrownBy(() -> everyone.write("bitsetbit(hr:5;1)", true))
        .isInstanceOf(UsageException.class);
    assertThat(device.requests).hasSize(1);
  }
}
