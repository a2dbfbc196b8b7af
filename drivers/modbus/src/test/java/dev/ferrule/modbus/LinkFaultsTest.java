package dev.ferrule.modbus;

import static dev.ferrule.modbus.ScriptedDevice.RTU;
import static dev.ferrule.modbus.ScriptedDevice.TCP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Subscription;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Changes;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Scan;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.modbus.ScriptedDevice.Request;
import dev.ferrule.text.internal.Hex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Devices that are dead, slow, fussy or restarting, alone and on a shared line. */
class LinkFaultsTest {
  private static final Duration SECOND = Duration.ofSeconds(1);

  private final ScriptedDevice device = new ScriptedDevice();

  /** Watches registers too far apart to merge, and collects the quality of each poll's last one. */
  private static List<Quality> watch(Device client, int requests) {
    List<Quality> polls = new ArrayList<>();
    List<Point> points =
        IntStream.range(0, requests).mapToObj(i -> client.point("hr:" + 1000 * i)).toList();
    client.watch(points, SECOND, readings -> polls.add(readings.get(requests - 1).quality()));
    return polls;
  }

  @ParameterizedTest
  @CsvSource({TCP + ",false", TCP + ",true", RTU + ",false"})
  void aDeadUnitDoesNotStarveItsNeighboursAndResumesUnaided(String uri, boolean gatewayTells) {
    device.script =
        request -> {
          if (request.unit != 2) {
            request.after(20, request::answerWithAddresses);
          } else if (gatewayTells) {
            request.after(500, () -> request.answer("83 0B"));
          }
        };
    List<List<Quality>> polls =
        IntStream.rangeClosed(1, 3)
            .mapToObj(unit -> watch(device.open(uri + "?unit=" + unit), 10))
            .toList();
    device.loop.advance(Duration.ofMinutes(2));
    assertThat(polls.get(0)).containsOnly(Quality.GOOD).hasSizeGreaterThan(100);
    assertThat(polls.get(2)).containsOnly(Quality.GOOD).hasSizeGreaterThan(100);
    assertThat(polls.get(1)).containsOnly(Quality.UNREACHABLE);
    assertThat(device.connections).isOne();

    device.script = Request::answerWithAddresses;
    device.loop.advance(Duration.ofSeconds(13));
    assertThat(polls.get(1)).endsWith(Quality.GOOD);
  }

  @Test
  void pausesAfterConnectingAndBetweenRequestsAreKept() {
    Device client = device.open(TCP + "?connect-pause=1500ms&pause=80ms");
    client.read(client.select("hr:0", "hr:1000", "hr:2000"));
    assertThat(device.requests)
        .extracting(request -> request.at)
        .containsExactly(1500L, 1580L, 1660L);
  }

  @Test
  void aSchemaCanAskForThePauses(@TempDir Path folder) throws IOException {
    Path schema =
        Files.writeString(
            folder.resolve("slow.yaml"),
            """
            description: Slow
            schemaFeatureLevel: 2
            pauseAfterConnect: 2s
            pauseBetweenRequests: 50ms
            blocks:
              - id: b
                fields: [ { id: x, expression: 'int16(hr:0)' }, { id: y, expression: 'int16(hr:900)' } ]
            """);
    Device client = device.open(TCP + "?schema=" + schema);
    client.read(client.points());
    assertThat(device.requests).extracting(request -> request.at).containsExactly(2000L, 2050L);
  }

  @Test
  void aDeviceThatIsDeafAfterEachConnectIsReachedEvenUnconfigured() {
    device.script =
        request -> {
          if (request.at - request.acceptedAt >= 1500) {
            request.answerWithAddresses();
          }
        };
    List<Quality> polls = watch(device.open(TCP + "?timeout=200ms"), 1);
    device.loop.advance(Duration.ofSeconds(10));
    assertThat(polls).endsWith(Quality.GOOD);
  }

  @Test
  void aDeviceThatHangsUpOnIdleClientsIsReadEveryTime() {
    device.onConnect = connection -> device.loop.schedule(500_000_000, connection::close);
    List<Quality> polls = watch(device.open(TCP + "?retries=0"), 2);
    device.loop.advance(Duration.ofSeconds(10));
    assertThat(polls).containsOnly(Quality.GOOD).hasSizeGreaterThan(9);
  }

  @Test
  void aSerialLineRestsThreeAndAHalfCharactersAlsoBetweenUnits() {
    device.open(RTU + "?baud=1200&unit=1").readAsync("hr:0");
    device.open(RTU + "?baud=1200&unit=2").read("hr:0");
    assertThat(device.requests.get(1).at - device.requests.get(0).at).isEqualTo(32);
  }

  @Test
  void aSlowLineIsAllowedItsTimeAndBridgesOnlySmallGaps() {
    device.script = request -> request.after(2400, request::answerWithAddresses);
    assertThat(device.client(RTU + "?baud=1200&retries=0").readHoldingRegisters(0, 125))
        .hasSize(125);
    device.script = Request::answerWithAddresses;
    Device client = device.open(RTU + "?baud=1200");
    client.read(client.select("hr:0", "hr:4", "hr:100"));
    assertThat(device.pdus()).endsWith("03 00 00 00 05", "03 00 64 00 01");
  }

  @Test
  void aWriteOvertakesPollsThatCannotKeepUp() {
    device.script = request -> request.after(100, request::answerWithAddresses);
    Device client = device.open(TCP);
    List<Point> points =
        IntStream.range(0, 20).mapToObj(i -> client.point("hr:" + 1000 * i)).toList();
    Subscription watch = client.watch(points, SECOND, readings -> {});
    device.loop.advance(Duration.ofMillis(30_050));
    client.write("c:3", true);
    assertThat(device.millis()).isLessThanOrEqualTo(30_200);
    assertThat(device.pdus()).endsWith("05 00 03 FF 00");
    assertThat(watch.skipped()).isGreaterThanOrEqualTo(watch.delivered());
  }

  @Test
  void allUsersShareOneConnectionWithOneRequestInFlight() {
    device.script = request -> request.after(10, request::answerWithAddresses);
    device.open(TCP + "?unit=1").readAsync("hr:1");
    device.client(TCP + "?unit=2").readInputRegistersAsync(0, 1);
    assertThat(device.open(TCP + "?unit=3").read("hr:1").isGood()).isTrue();
    device.loop.advance(SECOND);
    assertThat(device.requests).extracting(request -> request.at).containsExactly(0L, 10L, 20L);
    assertThat(device.connections).isOne();
    assertThatThrownBy(() -> device.open(RTU))
        .hasMessageContaining("already open with other settings");
  }

  @Test
  void pipelinedRepliesMayComeInAnyOrder() {
    device.script =
        request -> request.after(100 - request.word(0) / 100, request::answerWithAddresses);
    Device client = device.open(TCP + "?pipeline=4");
    assertThat(client.read(client.select("hr:0", "hr:1000", "hr:2000", "hr:3000")))
        .extracting(reading -> reading.value().asLong())
        .containsExactly(0L, 1000L, 2000L, 3000L);
    assertThat(device.millis()).isEqualTo(100);
  }

  @Test
  void aConnectionThatFallsSilentIsReplacedWithinTheSameRead() {
    Device client = device.open(TCP);
    client.read("hr:1");
    device.script =
        request -> {
          if (request.connectionNumber > 1) {
            request.answerWithAddresses();
          }
        };
    assertThat(client.read("hr:1").isGood()).isTrue();
  }

  @Test
  void aWatchStartsWithoutItsDeviceAndRunsThroughARestart() {
    device.switchOff();
    Changes changes = new Changes();
    List<Reading> seen = new ArrayList<>();
    Device client = device.open(TCP);
    client.watch(client.select("hr:42"), SECOND, readings -> seen.addAll(changes.filter(readings)));
    for (Runnable step :
        List.<Runnable>of(device::switchOn, device::switchOff, device::switchOn, () -> {})) {
      device.loop.advance(Duration.ofSeconds(10));
      step.run();
    }
    assertThat(seen)
        .extracting(Reading::quality)
        .containsExactly(Quality.UNREACHABLE, Quality.GOOD, Quality.UNREACHABLE, Quality.GOOD);
  }

  @Test
  void busyIsWaitedOutAndNeverTakenForAHole() {
    Device client = device.open(TCP);
    List<Point> points = client.select("hr:0", "hr:9");
    device.next(List.of(first -> first.answer("83 06"), second -> second.answer("83 06")));
    assertThat(client.read(points)).allMatch(Reading::isGood);
    device.script = request -> request.answer("83 06");
    assertThat(client.read(points)).allMatch(reading -> reading.reason().contains("busy"));
    assertThat(device.pdus()).hasSize(6).containsOnly("03 00 00 00 0A");
    assertThat(device.connections).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"01", "02", "03"})
  void aHoleIsFoundInTheSamePollAndRemembered(String code) {
    device.script =
        request -> {
          boolean touchesHole = request.word(0) <= 101 && 101 < request.word(0) + request.word(1);
          request.send(
              touchesHole ? request.framed(Hex.parse("83" + code)) : request.properReply());
        };
    Device client = device.open(TCP);
    List<Point> points = client.select("hr:100", "hr:102", "hr:103");
    assertThat(client.read(points))
        .extracting(reading -> reading.value().asLong())
        .containsExactly(100L, 102L, 103L);
    device.requests.clear();
    client.read(points);
    assertThat(device.pdus()).containsExactly("03 00 64 00 01", "03 00 66 00 02");
  }

  @ParameterizedTest
  @CsvSource({"max-gap=0,2", "merge=false,3", "max-registers=2,2", "unit=1,1"})
  void mergingCanBeLimited(String option, int requests) {
    Device client = device.open(TCP + "?" + option);
    client.read(client.select("hr:100", "hr:102", "hr:103"));
    assertThat(device.requests).hasSize(requests);
  }

  @Test
  void aScanListsWhoAnswersOverOneConnection() {
    device.script =
        request -> {
          if (request.unit == 3) {
            request.answer(request.pdu[0] == 3 ? "83 02" : "2B 0E 01 01 00 00 01 00 02 41 42");
          } else if (request.unit == 9 && request.pdu[0] == 3) {
            request.answerWithAddresses();
          } else if (request.unit == 11) {
            request.answer("83 0B");
          }
        };
    Map<Integer, Map<String, Value>> found = new TreeMap<>();
    try (Scan scan = Drivers.scan(Setup.of(TCP, device.network))) {
      scan.usualAddresses()
          .forEach(unit -> scan.probe(unit).ifPresent(identity -> found.put(unit, identity)));
    }
    assertThat(found).hasToString("{3={vendor=AB}, 9={}}");
    assertThat(device.connections).isOne();
  }
}
