package dev.ferrule.modbus;

import static dev.ferrule.modbus.ScriptedDevice.RTU;
import static dev.ferrule.modbus.ScriptedDevice.TCP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.modbus.ScriptedDevice.Request;
import dev.ferrule.modbus.internal.SerialFraming;
import dev.ferrule.text.internal.Hex;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Replies that are late, split, padded, echoed or plain wrong. */
class FramingFaultsTest {
  private final ScriptedDevice device = new ScriptedDevice();

  private static void assertReads(Device client, int address) {
    assertThat(client.read("hr:" + address).value().asLong()).isEqualTo(address);
  }

  @Test
  void aLateTcpReplyIsDroppedAndCounted() {
    Device client = device.open(TCP + "?retries=0");
    device.next(
        List.of(
            Request::ignore,
            second ->
                second.send("00 01 00 00 00 05 01 03 02 00 6F 00 02 00 00 00 05 01 03 02 00 DE")));
    assertThat(client.read("hr:10").quality()).isEqualTo(Quality.UNREACHABLE);
    assertThat(client.read("hr:20").value().asLong()).isEqualTo(222);
    assertThat(Hex.spaced(device.requests.get(0).frame))
        .isEqualTo("00 01 00 00 00 06 01 03 00 0A 00 01");
    assertThat(client.statistics().discardedBytes()).isEqualTo(11);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void aLateRtuReplyIsNotTakenForTheNextOne(int retries) {
    Device client = device.open(RTU + "?retries=" + retries);
    device.script =
        request ->
            request.after(device.requests.size() == 1 ? 1300 : 400, request::answerWithAddresses);
    assertThat(client.read("hr:10").isGood()).isEqualTo(retries > 0);
    assertReads(client, 20);
    assertThat(Hex.spaced(device.requests.get(0).frame)).isEqualTo("01 03 00 0A 00 01 A4 08");
  }

  @ParameterizedTest
  @ValueSource(strings = {"83 05", "83 0A", "83 0B"})
  void anRtuReplyThatFollowsItsOwnExceptionIsNotTakenForTheNextOne(String exception) {
    Device client = device.open(RTU + "?retries=0");
    device.script =
        request -> {
          if (device.requests.size() == 1) {
            request.answer(exception);
          }
          request.after(300, request::answerWithAddresses);
        };
    assertThat(client.read("hr:10").isGood()).isFalse();
    assertReads(client, 20);
  }

  @Test
  void ofTwoRtuRepliesThatBothFitNeitherIsBelieved() {
    Device client = device.open(RTU + "?retries=0");
    device.next(
        List.of(
            read -> read.send("01 03 02 00 6F F8 68 " + Hex.spaced(read.properReply())),
            write ->
                write.send(
                    Hex.spaced(write.frame) + Hex.spaced(write.framed(Hex.parse("86 02"))))));
    assertThat(client.read("hr:20").reason()).contains("Two different replies");
    assertThatThrownBy(() -> client.write("hr:5", 42)).hasMessageContaining("outcome is unknown");
    assertReads(client, 20);
  }

  @Test
  void aReplyThatAGatewayKeptFromTheLastConnectionIsNotTakenForTheNextOne() {
    Device client = device.open(TCP + "?retries=0");
    device.next(
        List.of(
            first -> first.connection.close(),
            second -> {
              second.send(device.requests.get(0).properReply());
              second.after(50, second::answerWithAddresses);
            }));
    assertThat(client.read("hr:10").quality()).isEqualTo(Quality.UNREACHABLE);
    assertReads(client, 20);
  }

  @ParameterizedTest
  @CsvSource({
    "00 01 00 00 00 06 01 03 02 00 2A 77, true",
    "00 01 00 00 00 05 02 03 02 00 2A, true",
    "00 01 00 00 00 04 01 03 01 2A, false",
    "00 01 00 00 00 05 01 04 02 00 2A, false"
  })
  void lenienceIsSuggestedOnlyWhereItHelps(String reply, boolean helps) {
    device.next(request -> request.send(reply));
    String reason = device.open(TCP + "?retries=0").read("hr:10").reason();
    assertThat(reason.contains("lenient=true")).as(reason).isEqualTo(helps);
  }

  @ParameterizedTest
  @CsvSource({"0, true", "0, false", "2, true", "2, false"})
  void anRtuReplyLaterThanTheGuardIsNotTakenEither(int retries, boolean queuesRequests) {
    Device client = device.open(RTU + "?retries=" + retries);
    device.next(
        List.of(
            first -> first.after(2300, first::answerWithAddresses),
            second ->
                second.after(500, queuesRequests ? second::answerWithAddresses : second::ignore)));
    client.read("hr:10");
    device.script =
        device.requests.size() == 1
            ? device.script
            : request -> request.after(400, request::answerWithAddresses);
    assertReads(client, 20);
    assertReads(client, 30);
  }

  @Test
  void aLostRtuRequestCostsOneMoreAndThenNothing() {
    Device client = device.open(RTU + "?retries=0");
    device.next(Request::ignore);
    client.read("hr:10");
    IntStream.of(20, 30, 40).forEach(address -> assertReads(client, address));
    assertThat(device.requests).map(request -> request.word(0)).containsExactly(10, 20, 20, 30, 40);
  }

  @Test
  void theGuardTimeCanBeSet() {
    Device client = device.open(RTU + "?retries=0&guard=5s");
    device.script =
        request ->
            request.after(device.requests.size() == 1 ? 5500 : 900, request::answerWithAddresses);
    client.read("hr:10");
    assertReads(client, 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {TCP, RTU})
  void aReplyMayComeAByteAtATime(String uri) {
    device.script =
        request -> {
          byte[] reply = request.properReply();
          IntStream.range(0, reply.length)
              .forEach(i -> request.after(60L * i, () -> request.send(new byte[] {reply[i]})));
        };
    assertThat(device.client(uri + "?retries=0").readInputRegisters(1, 2)).containsExactly(1, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "00 01 00 00 40 00 01 03 02 00 2A, 0",
    "00 01 00 00 00 04 01 83 02, 1000",
    "00 01 00 00 00 06 01 03 02 00 2A 77, 0",
    "00 01 00 00 00 04 01 03 02 00 2A, 0",
    "00 01 00 00 00 05 01 04 02 00 2A, 0",
    "00 01 00 00 00 05 02 03 02 00 2A, 0",
    "00 01 00 00 00 05 01 03 04 00 2A, 0",
    "00 07 00 00 00 05 01 03 02 00 2A, 1000",
    "00 01 00 01 00 05 01 03 02 00 2A, 1000"
  })
  void aWrongTcpReplyIsShownAndSpoilsNothingElse(String reply, long millis) {
    Device client = device.open(TCP + "?retries=0");
    device.next(request -> request.send(reply));
    Reading reading = client.read("hr:10");
    assertThat(reading.quality()).isEqualTo(Quality.INVALID);
    assertThat(reading.reason()).contains(reply);
    assertThat(device.millis()).isEqualTo(millis);
    assertReads(client, 20);
  }

  @Test
  void aWrongLengthIsForgivenIfAsked() {
    Device client = device.open(TCP + "?retries=0&lenient=true");
    device.next(
        List.of(
            first -> first.send("00 01 00 00 00 04 01 83 02"),
            second -> second.send("00 02 00 00 00 06 01 03 02 00 2A 77")));
    assertThat(client.read("hr:10").quality()).isEqualTo(Quality.REJECTED);
    assertThat(client.read("hr:11").value().asLong()).isEqualTo(42);
    assertReads(client, 20);
    assertThat(device.connections).isOne();
  }

  @Test
  void aShortFrameIsNotFilledUpFromTheNextPipelinedOne() {
    ModbusClient client = device.client(TCP + "?pipeline=2&retries=0");
    device.next(
        List.of(
            Request::ignore,
            second -> second.send("00 01 00 00 00 05 01 03 02 00 02 00 00 00 05 01 03 02 00 14")));
    CompletableFuture<int[]> first = client.readHoldingRegistersAsync(10, 1);
    client.readHoldingRegistersAsync(20, 1);
    assertThatThrownBy(() -> device.loop.await(first)).hasMessageContaining("does not fit");
  }

  @ParameterizedTest
  @ValueSource(strings = {TCP, RTU})
  void greetingsHeartbeatsAndPaddingAreDiscarded(String uri) {
    device.onConnect = connection -> connection.write(Hex.parse("AA BB CC 00 00 01"));
    device.script = request -> request.send("FF" + Hex.spaced(request.properReply()) + "00 00 00");
    Device client = device.open(uri + "?retries=0");
    IntStream.range(1, 300).forEach(address -> assertReads(client, address));
    assertThat(client.statistics().discardedBytes()).isGreaterThan(4 * 290);
    assertThat(device.connections).isOne();
  }

  @Test
  void dataThatLooksLikeAFrameIsStillData() {
    device.script =
        request -> {
          byte[] reply = request.framed(Hex.parse("03 06 01 83 02 C0 F1 00"));
          request.send(Arrays.copyOf(reply, 8));
          request.after(5, () -> request.send(Arrays.copyOfRange(reply, 8, reply.length)));
        };
    assertThat(device.client(RTU).readHoldingRegisters(0, 3))
        .containsExactly(0x0183, 0x02C0, 0xF100);
  }

  @Test
  void aServerDoesNotCarryOutAWriteThatIsOnlyAnotherOnesData() {
    byte[] outer = ScriptedDevice.withCrc(Hex.parse("01 10 0000 0004 08 01 06 00 05 00 2A 18 14"));
    Inbox inbox = new Inbox();
    inbox.append(Arrays.copyOf(outer, outer.length - 1));
    assertThat(SerialFraming.RTU.takeRequest(inbox)).isNull();
    inbox.append(new byte[] {outer[outer.length - 1]});
    assertThat(SerialFraming.RTU.takeRequest(inbox))
        .isEqualTo(Arrays.copyOf(outer, outer.length - 2));
  }

  @Test
  void anEchoIsConsumedIfDeclaredAndIsNeverTakenForAnAcknowledgement() {
    Device client = device.open(RTU + "?echo=true");
    device.next(
        List.of(
            read -> read.send("01 03 00 0A 00 01 A4 08 01 03 02 00 6F F8 68"),
            write -> write.send("01 06 00 05 00 2A 18 14")));
    assertThat(client.read("hr:10").value().asLong()).isEqualTo(111);
    assertThatThrownBy(() -> client.write("hr:5", 42))
        .hasMessageContaining("No answer")
        .hasMessageContaining("unknown");
  }

  @Test
  void anUndeclaredEchoIsNamedAndThenMistrusted() {
    Device client = device.open(RTU + "?retries=0");
    device.script = request -> request.send(request.frame);
    assertThat(client.read("hr:10").reason()).contains("echo=true");
    assertThatThrownBy(() -> client.write("hr:5", 42)).hasMessageContaining("echo=true");
  }

  @ParameterizedTest
  @ValueSource(strings = {TCP, RTU})
  void anAcknowledgementOfSomethingElseLeavesTheOutcomeUnknown(String uri) {
    device.next(request -> request.answer("06 00 05 00 2B"));
    assertThatThrownBy(() -> device.open(uri).write("hr:5", 42))
        .hasMessageContaining("outcome is unknown");
    assertThat(device.requests).hasSize(1);
  }

  @Test
  void endlessNoiseDoesNotKeepACallFromEnding() {
    device.onConnect = this::babble;
    device.script = Request::ignore;
    assertThat(device.open(RTU + "?baud=9600").read("hr:10").quality()).isEqualTo(Quality.INVALID);
    assertThat(device.millis()).isLessThan(7000);
  }

  private void babble(Connection connection) {
    connection.write(new byte[] {0x55});
    device.loop.schedule(1_000_000, () -> babble(connection));
  }

  @Property(seed = "20260131", tries = 300)
  void whateverGoesWrongNoValueIsWrongAndTheLinkRecovers(@ForAll long seed, @ForAll boolean rtu) {
    ScriptedDevice faulty = new ScriptedDevice();
    Random random = new Random(seed);
    faulty.script = request -> misbehave(request, random, rtu);
    Device client = faulty.open(rtu ? RTU : TCP);
    for (int i = 0; i < 20; i++) {
      long start = faulty.millis();
      int address = random.nextInt(60_000);
      Reading reading = client.read("hr:" + address);
      assertThat(reading.isGood() ? reading.value().asLong() : address).isEqualTo(address);
      assertThat(faulty.millis() - start).isLessThanOrEqualTo(6500);
    }
    faulty.script = Request::answerWithAddresses;
    faulty.loop.advance(Duration.ofSeconds(10));
    assertReads(client, 7);
  }

  private static void misbehave(Request request, Random random, boolean rtu) {
    byte[] reply = request.properReply();
    byte[] noise = new byte[1 + random.nextInt(12)];
    random.nextBytes(noise);
    switch (random.nextInt(10)) {
      case 0 -> request.ignore();
      case 1 -> request.connection.close();
      case 2 -> request.after(1001 + random.nextInt(900), request::answerWithAddresses);
      case 3 -> request.send(Arrays.copyOf(reply, random.nextInt(reply.length)));
      case 4 -> request.send(noise);
      case 5 -> request.send(Hex.spaced(noise) + Hex.spaced(reply));
      case 6 -> request.send(Hex.spaced(reply) + Hex.spaced(reply));
      case 7 -> request.answer("83 06");
      case 8 -> {
        // TCP has no checksum, so only what comes before the data can be found wrong.
        reply[random.nextInt(rtu ? reply.length : 9)] ^= (byte) (1 << random.nextInt(8));
        request.send(reply);
      }
      default -> request.send(reply);
    }
  }
}
