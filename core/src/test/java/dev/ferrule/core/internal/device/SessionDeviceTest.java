package dev.ferrule.core.internal.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Subscription;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.WriteResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class SessionDeviceTest {
  private static final Duration SECOND = Duration.ofSeconds(1);

  private final FakeSession session = new FakeSession();
  private final Device device = new SessionDevice(session, "fake://");
  private final Point power = device.point("limits/Power");
  private final Point current = device.point("limits/Current");

  private List<WriteResult> write(WriteOptions options, Object powerValue, Object currentValue) {
    return device.write(
        List.of(Write.of(power, powerValue), Write.of(current, currentValue)), options);
  }

  @Test
  void selectsInTheOrderAskedAndSuggestsNames() {
    assertThat(device.select("limits/*", "grid/Voltage"))
        .extracting(Point::name)
        .containsExactly("limits/Power", "limits/Current", "grid/Voltage");
    assertThatThrownBy(() -> device.read("grid/Votlage"))
        .hasMessageContaining("Did you mean 'grid/Voltage'?");
    assertThatThrownBy(() -> device.select("*")).hasMessageContaining("** crosses");
    assertThatThrownBy(() -> device.write("limits/*", 1)).hasMessageContaining("is a glob");
  }

  @Test
  void plansOnceForEachListOfPoints() {
    for (int i = 0; i < 3; i++) {
      device.read(device.points());
      device.read("grid/Voltage");
    }
    assertThat(session.plansMade).isEqualTo(2);
  }

  @Test
  void aReadingWithoutAValueThrowsItsReason() {
    session.readFault = new DeviceException(Quality.UNREACHABLE, "Gone.");
    Reading reading = device.read("grid/Voltage");
    assertThat(reading.quality()).isEqualTo(Quality.UNREACHABLE);
    assertThatThrownBy(reading::value).hasMessage("'grid/Voltage' is unreachable: Gone.");
  }

  @Test
  void oneInvalidValueKeepsAllWritesFromBeingSent() {
    List<WriteResult> results = write(WriteOptions.DEFAULT, 1, 40_000);
    assertThat(results).extracting(WriteResult::outcome).containsOnly(Outcome.NOT_SENT);
    assertThatThrownBy(results.get(1)::orThrow).hasMessageContaining("-32768 to 32767");
    assertThatThrownBy(() -> device.write("grid/Voltage", 1)).hasMessageContaining("read-only");
    assertThat(session.written).isEmpty();
  }

  @Test
  void writesStopAtTheFirstFailureAndAnUnexplainedOneIsUnknown() {
    session.writeFault = new IllegalStateException("odd");
    assertThat(write(WriteOptions.DEFAULT, 1, 2))
        .extracting(WriteResult::outcome)
        .containsExactly(Outcome.UNKNOWN, Outcome.NOT_SENT);
    assertThat(session.written).containsExactly("limits/Power=1");
  }

  @Test
  void aDryRunSendsNothing() {
    assertThat(write(WriteOptions.DEFAULT.dryRun(), 1, 2).get(1).requests()).hasToString("[02]");
    assertThat(session.written).isEmpty();
  }

  @Test
  void verifyingWaitsForASlowDeviceAndReportsBothNumbersOtherwise() {
    session.applyDelay = Duration.ofSeconds(2);
    assertThat(write(WriteOptions.DEFAULT.verifiedWithin(Duration.ofSeconds(3)), 1, 2))
        .allMatch(result -> result.error().isEmpty());
    WriteResult late = write(WriteOptions.DEFAULT.verifiedWithin(SECOND), 100, 2).get(0);
    assertThat(late.outcome()).isEqualTo(Outcome.WRITTEN);
    assertThatThrownBy(late::orThrow)
        .hasMessageContaining("acknowledged 100")
        .hasMessageContaining("reads back as 1.");
  }

  @Test
  void sparesTheDevicesMemoryIfAsked() {
    write(WriteOptions.DEFAULT.onlyIfChanged(), 42, 43);
    WriteOptions rarely = WriteOptions.DEFAULT.atMostEvery(Duration.ofMinutes(1));
    assertThatThrownBy(write(rarely, 1, 2).get(1)::orThrow)
        .hasMessageContaining("less than 60s ago");
    assertThat(session.written).containsExactly("limits/Current=43");
    session.loop.advance(Duration.ofMinutes(1));
    assertThat(write(rarely, 1, 2)).extracting(WriteResult::outcome).containsOnly(Outcome.WRITTEN);
  }

  @Test
  void pollsWithoutDriftAndSkipsRatherThanPilesUp() {
    session.delay = Duration.ofMillis(1500);
    Subscription watch = device.watch(List.of(power), SECOND, readings -> {});
    session.loop.advance(Duration.ofMillis(9900));
    assertThat(session.polledAt)
        .extracting(time -> Duration.between(session.polledAt.get(0), time).toMillis())
        .containsExactly(0L, 2000L, 4000L, 6000L, 8000L);
    assertThat(List.of(watch.delivered(), watch.skipped())).containsExactly(5L, 5L);
  }

  @Test
  void aWatchTellsOfAnOutageAndOfTheSameValueComingBack() {
    Changes changes = new Changes();
    List<Reading> seen = new ArrayList<>();
    device.watch(List.of(power), SECOND, readings -> seen.addAll(changes.filter(readings)));
    for (DeviceException fault :
        Arrays.asList(null, new DeviceException(Quality.UNREACHABLE, "Gone."), null)) {
      session.readFault = fault;
      session.loop.advance(Duration.ofSeconds(3));
    }
    assertThat(seen)
        .extracting(Reading::quality)
        .containsExactly(Quality.GOOD, Quality.UNREACHABLE, Quality.GOOD);
  }

  @Test
  void aThrowingListenerIsCalledAgainAndClosingEndsItsWatch() {
    Subscription watch =
        device.watch(
            List.of(power),
            SECOND,
            readings -> {
              throw new IllegalStateException("thrown on purpose");
            });
    session.loop.advance(Duration.ofMillis(2500));
    device.close();
    session.loop.advance(Duration.ofSeconds(5));
    assertThat(watch.delivered()).isEqualTo(3);
    assertThat(session.loop.pendingTasks()).isZero();
    assertThatThrownBy(device::points).hasMessageContaining("is closed");
  }
}
