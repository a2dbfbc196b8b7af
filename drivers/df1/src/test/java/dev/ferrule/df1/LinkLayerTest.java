package dev.ferrule.df1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.WriteException;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ACK, NAK and ENQ, from both ends. */
class LinkLayerTest {
  private static final String ACK = "10 06";
  private static final String NAK = "10 15";
  private static final String ENQ = "10 05";
  private static final String READ = Wire.frame("01 00 0F 00 01 00 A2 02 07 89 00 00").strip();
  private static final String ZERO = Wire.frame("00 01 4F 00 01 00 00 00").strip();

  private final Wire wire = new Wire();

  @Test
  void aNakIsAnsweredWithTheSameFrameThreeTimes() {
    wire.script(bytes -> NAK);
    assertThat(wire.open("tns=1&retries=0").read("N7:0").reason()).contains("NAK", "checksum=bcc");
    assertThat(wire.heard()).containsExactly(READ, READ, READ, READ);
  }

  @Test
  void silenceIsAnsweredWithThreeEnquiriesWithinTheTimeout() {
    wire.script(bytes -> "");
    Reading reading = wire.open("tns=1&retries=0").read("N7:0");
    assertThat(reading.quality()).isEqualTo(Quality.UNREACHABLE);
    assertThat(reading.reason()).contains("checksum=bcc");
    assertThat(wire.heard()).containsExactly(READ, ENQ, ENQ, ENQ);
    assertThat(wire.loop.elapsed()).hasSeconds(1);
  }

  @ParameterizedTest
  @CsvSource({"crc,bcc", "bcc,crc"})
  void theWrongChecksumSuggestsTheRightOne(String server, String client) {
    wire.simulate("checksum=" + server);
    assertThat(wire.open("tns=1&checksum=" + client).read("N7:0").reason())
        .contains("try checksum=" + server);
  }

  @Test
  void aReplyCountsAsTheLostAckAndAnAckMayBeEmbedded() {
    wire.script(
        bytes ->
            bytes.equals(READ)
                ? ZERO.replace("4F", "4F " + ACK)
                : bytes.length() > 5 ? Wire.frame("00 01 4F 00 02 00 05 00") : "");
    Device device = wire.open("tns=1&retries=0");
    assertThat(device.read("N7:0").value().asLong()).isZero();
    assertThat(device.read("N7:0").value().asLong()).isEqualTo(5);
    wire.loop.advance(Duration.ofSeconds(5));
    assertThat(wire.heard()).doesNotContain(ENQ, NAK);
  }

  @Test
  void aRetryHasANewNumberWhichWrapsAndALateReplyIsDropped() {
    wire.script(
        bytes ->
            bytes.contains("FF FF")
                ? ACK
                : bytes.equals(ACK)
                    ? ""
                    : ACK
                        + Wire.frame("00 01 4F 00 FF FF 6F 00")
                        + Wire.frame("00 01 4F 00 00 00 DE 00"));
    assertThat(wire.open("tns=65535").read("N7:0").value().asLong()).isEqualTo(222);
  }

  @ParameterizedTest
  @CsvSource({
    "F0 01 00 23, UNKNOWN",
    "40 01 00, UNKNOWN",
    "F0 01 00 1E, REFUSED",
    "70 01 00, REFUSED"
  })
  void aWriteIsRefusedOnlyIfItsStatusRulesOutThatItHappened(String status, Outcome outcome) {
    wire.script(bytes -> bytes.equals(ACK) ? "" : ACK + Wire.frame("00 01 4F " + status));
    assertThatThrownBy(() -> wire.open("tns=1").write("N7:0", 1))
        .isInstanceOfSatisfying(
            WriteException.class, e -> assertThat(e.outcome()).isEqualTo(outcome));
  }

  @Test
  void anAcknowledgedWriteWithNoReplyIsUnknownAndNotRepeated() {
    wire.script(bytes -> ACK);
    assertThatThrownBy(() -> wire.open("").write("N7:0", 1))
        .hasMessageContainingAll("was acknowledged", "outcome is unknown")
        .hasMessageNotContaining("checksum");
    wire.loop.advance(Duration.ofMinutes(1));
    assertThat(wire.heard()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "00 01 00 2A, INVALID, should have 2 bytes",
        "00 01 00 2A 00 00 00, INVALID, should have 2 bytes",
    "10 01 00, REJECTED, bad address", "70 01 00, REJECTED, program mode",
    "F0 01 00 06, REJECTED, 'nothing usable (STS F0, EXT STS 06)'",
        "02 01 00, UNREACHABLE, did not acknowledge"
  })
  void aReplyThatIsNoValueIsExplained(String rest, Quality quality, String words) {
    wire.script(bytes -> bytes.equals(READ) ? ACK + Wire.frame("00 01 4F" + rest) : "");
    Reading reading = wire.open("tns=1&retries=0").read("N7:0");
    assertThat(reading.quality()).isEqualTo(quality);
    assertThat(reading.reason()).contains(words);
  }

  @Test
  void theReceiverRepeatsItsLastResponseAndDeliversARepeatOnlyOnce() {
    Wire.Tap tap = wire.tapServer("");
    assertThat(tap.send(ENQ)).isEqualTo(NAK);
    assertThat(tap.send(READ)).isEqualTo(ACK + " " + ZERO);
    assertThat(tap.send(ACK + ENQ)).isEqualTo(ACK);
    assertThat(tap.send("55" + ENQ)).isEqualTo(NAK);
    assertThat(tap.send(READ)).isEqualTo(ACK);
  }

  @Test
  void theReceiverRefusesSpoiltShortLongAndBrokenFrames() {
    Wire.Tap tap = wire.tapServer("");
    assertThat(tap.send(READ.replace("A2", "A3"))).isEqualTo(NAK);
    assertThat(tap.send(Wire.frame("01 00 0F 00 01"))).isEqualTo(NAK);
    assertThat(tap.send(Wire.frame("01 00 06 00 01 00 00" + "55".repeat(5000)))).isEqualTo(NAK);
    assertThat(tap.send("10 02 01 00" + ENQ)).isEqualTo(NAK);
    assertThat(tap.send(READ)).endsWith(ZERO);
  }

  @Test
  void theServerRepeatsAndEnquiresAboutItsReplyThenMovesOn() {
    Wire.Tap tap = wire.tapServer("");
    tap.send(READ);
    assertThat(tap.send(NAK)).isEqualTo(ZERO);
    assertThat(tap.after(Duration.ofSeconds(10))).isEqualTo(String.join(" ", ENQ, ENQ, ENQ));
    assertThat(tap.send(Wire.frame("01 00 0F 00 02 00 A2 02")))
        .isEqualTo(ACK + Wire.frame("00 01 4F 10 02 00").stripTrailing());
  }

  @Test
  void theServerRefusesCommandsWhenItsRepliesPileUp() {
    Wire.Tap tap = wire.tapServer("");
    IntStream.range(0, 16)
        .forEach(i -> tap.send(Wire.frame("01 00 06 00 %02X 00 03".formatted(i))));
    assertThat(tap.send(READ)).isEqualTo(NAK);
  }
}
