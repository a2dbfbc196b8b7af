package dev.ferrule.core.internal.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Outcome;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.core.internal.io.Listener;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.virtual.VirtualLoop;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkTest {
  private static final Endpoint PLACE = new Endpoint.Tcp("toy", 1);
  private static final int SILENCE = -1;
  private static final int HANG_UP = -2;
  private static final Duration SECOND = Duration.ofSeconds(1);

  private final VirtualNetwork network = new VirtualNetwork();
  private final VirtualLoop loop = network.loop();
  private final List<Integer> heard = new ArrayList<>();
  private IntUnaryOperator behaviour = number -> number;

  private Listener startDevice() {
    return network.listen(PLACE, loop, 1, connection -> inbox -> serve(connection, inbox));
  }

  private void serve(Connection connection, Inbox inbox) {
    for (; inbox.size() >= 2; inbox.skip(2)) {
      heard.add(inbox.byteAt(1));
      int reply = behaviour.applyAsInt(inbox.byteAt(1));
      byte[] frame = {(byte) inbox.byteAt(0), (byte) reply};
      if (reply == HANG_UP) {
        connection.close();
      } else if (reply != SILENCE) {
        loop.schedule(Duration.ofMillis(10).toNanos(), () -> connection.write(frame));
      }
    }
  }

  private Station<Integer, Integer> station(String address, int window, String options) {
    Timing timing = LinkOptions.timing(DeviceUri.parse("toy://toy?" + options));
    Station<Integer, Integer> station =
        Station.open(network, PLACE, new ToyProtocol(window), address, timing, Trace.OFF);
    loop.advance(Duration.ZERO);
    return station;
  }

  private Station<Integer, Integer> station() {
    return station("", 1, "");
  }

  /** Submits all reads at once, as a poll does, and gives -1 for each that fails. */
  private List<Integer> poll(Station<Integer, Integer> station, Integer... numbers) {
    return loop.await(
        Futures.all(Stream.of(numbers).map(n -> station.read(n).exceptionally(e -> -1)).toList()));
  }

  @Test
  void aSilentDeviceCostsAPollOnlyOneRequestsAttempts() {
    startDevice();
    behaviour = number -> SILENCE;
    assertThat(poll(station(), 1, 2, 3, 4, 5, 6)).containsOnly(-1);
    assertThat(loop.elapsed()).isEqualTo(SECOND.multipliedBy(3));
  }

  @Test
  void aRequestThatIsAlwaysIgnoredFailsAloneEvenAfterAnOutage() {
    startDevice();
    Station<Integer, Integer> station = station();
    behaviour = number -> SILENCE;
    poll(station, 1, 2, 3);
    behaviour = number -> number == 1 ? SILENCE : number;
    assertThat(poll(station, 1, 2, 3)).containsExactly(-1, 2, 3);
    loop.advance(SECOND);
    assertThat(poll(station, 1, 2, 3)).containsExactly(-1, 2, 3);
  }

  @Test
  void aReadForAWriteGoesAheadOfWaitingReads() {
    startDevice();
    Station<Integer, Integer> station = station();
    CompletableFuture<Integer> plain = station.read(1);
    station.readForWrite(2);
    loop.await(plain);
    assertThat(heard).containsExactly(2, 1);
  }

  @Test
  void aHangUpBeforeAnyAnswerCarriesTheProtocolsAdvice() {
    startDevice();
    behaviour = number -> HANG_UP;
    Throwable lost = loop.await(station().read(1).handle((reply, failure) -> failure));
    assertThat(lost).hasMessageEndingWith("Ask more nicely.");
  }

  @Test
  void aWriteIsSentOnceWhateverHappens() {
    startDevice();
    Station<Integer, Integer> station = station();
    Map<Integer, Outcome> outcomes =
        Map.of(
            SILENCE,
            Outcome.UNKNOWN,
            HANG_UP,
            Outcome.UNKNOWN,
            ToyProtocol.BUSY,
            Outcome.REFUSED,
            ToyProtocol.REFUSED,
            Outcome.REFUSED);
    outcomes.forEach(
        (reaction, outcome) -> {
          heard.clear();
          behaviour = number -> reaction;
          assertThatThrownBy(() -> loop.await(station.write(9)))
              .isInstanceOfSatisfying(
                  WriteException.class, e -> assertThat(e.outcome()).isEqualTo(outcome));
          loop.advance(Duration.ofMinutes(1));
          assertThat(heard).containsExactly(9);
        });
  }

  @Test
  void aWriteToADeviceThatIsOffIsNotSentThenOrLater() {
    Station<Integer, Integer> station = station();
    assertThatThrownBy(() -> loop.await(station.write(9)))
        .isInstanceOfSatisfying(
            WriteException.class, e -> assertThat(e.outcome()).isEqualTo(Outcome.NOT_SENT));
    startDevice();
    assertThat(poll(station, 1)).containsExactly(1);
    assertThat(heard).containsExactly(1);
  }

  @Test
  void writesGoFirstAndStationsTakeTurns() {
    startDevice();
    Station<Integer, Integer> first = station("a", 1, "");
    Station<Integer, Integer> second = station("b", 1, "");
    List.of(1, 2, 3).forEach(first::read);
    List.of(11, 12).forEach(second::read);
    second.write(99);
    loop.advance(SECOND);
    assertThat(heard).containsExactly(99, 1, 11, 2, 12, 3);
    assertThat(network.connectAttempts()).isOne();
  }

  @Test
  void nothingComesBetweenAReadAndItsWriteEvenWhenPipelining() {
    startDevice();
    Station<Integer, Integer> station = station("", 8, "");
    station.readThenWrite(10, reply -> reply + 1);
    station.readThenWrite(20, reply -> reply + 1);
    station.read(1);
    loop.advance(SECOND);
    assertThat(heard).containsExactly(10, 11, 20, 21, 1);
  }

  @Test
  void aFloodOfWritesDoesNotStarveReads() {
    startDevice();
    Station<Integer, Integer> station = station();
    station.read(1);
    IntStream.range(0, 100).forEach(i -> station.write(9));
    loop.advance(SECOND.multipliedBy(2));
    assertThat(heard.indexOf(1)).isBetween(1, 20);
  }

  @Test
  void pipelinedReadsThatAreLostTogetherAreAllRepeated() {
    startDevice();
    behaviour = number -> heard.size() <= 4 ? SILENCE : number;
    assertThat(poll(station("", 4, ""), 1, 2, 3, 4)).containsExactly(1, 2, 3, 4);
  }

  @Test
  void connectsBackOffToTenSecondsAndRecover() {
    Station<Integer, Integer> station = station();
    while (loop.elapsed().toMinutes() < 10) {
      poll(station, 1);
      loop.advance(Duration.ofMillis(50));
    }
    assertThat(network.connectAttempts()).isBetween(60, 80);
    startDevice();
    loop.advance(Duration.ofSeconds(10));
    assertThat(poll(station, 1)).containsExactly(1);
  }

  @Test
  void aDeviceThatHangsUpAtOnceIsNotDialledInATightLoop() {
    startDevice();
    behaviour = number -> HANG_UP;
    Station<Integer, Integer> station = station();
    assertThatThrownBy(() -> loop.await(station.read(1)))
        .hasMessageContaining("one client at a time");
    while (loop.elapsed().toSeconds() < 60) {
      poll(station, 1, 2, 3);
      loop.advance(Duration.ofMillis(10));
    }
    assertThat(network.connectAttempts()).isLessThan(30);
  }

  @Test
  void anIdleConnectionIsReleasedIfAskedAndChangesTheEpoch() {
    startDevice();
    Station<Integer, Integer> station = station("", 1, "idle=100ms");
    poll(station, 1, 2);
    long epoch = station.epoch();
    loop.advance(SECOND);
    assertThat(poll(station, 3)).containsExactly(3);
    assertThat(station.statistics().connects()).isEqualTo(2);
    assertThat(station.epoch()).isNotEqualTo(epoch);
  }

  @Test
  void whatWasLearntIsKeptOnlyForItsConnection() {
    startDevice();
    Station<Integer, Integer> station = station("", 1, "idle=100ms");
    ConnectionCache<Integer> cache = new ConnectionCache<>(station);
    CompletableFuture<Integer> lookUp = cache.learn(() -> station.read(7));
    assertThat(cache.lookUp()).isSameAs(lookUp);
    assertThat(cache.value()).isNull();
    loop.advance(Duration.ofMillis(50));
    assertThat(cache.value()).isEqualTo(7);
    loop.advance(SECOND);
    assertThat(cache.lookUp()).isNull();

    cache.learn(() -> CompletableFuture.failedFuture(new IllegalStateException()));
    assertThat(cache.lookUp()).isNull();
  }

  @Test
  void aLookUpAcrossAReconnectIsKeptOnlyIfTiedToTheNewConnection() {
    startDevice();
    behaviour = number -> heard.size() % 2 == 1 ? HANG_UP : number;
    Station<Integer, Integer> station = station();
    ConnectionCache<Integer> cache = new ConnectionCache<>(station);
    CompletableFuture<Integer> across = cache.learn(() -> station.read(7));
    loop.advance(SECOND);
    assertThat(across).isCompletedWithValue(7);
    assertThat(cache.value()).isNull();

    cache.learn(
        () -> station.read(8).whenComplete((reply, failure) -> cache.tieToPresentConnection()));
    loop.advance(SECOND);
    assertThat(cache.value()).isEqualTo(8);
  }

  @Test
  void closingFailsWhatIsPendingAndLeavesNoTimer() {
    startDevice();
    behaviour = number -> SILENCE;
    Station<Integer, Integer> station = station();
    CompletableFuture<Integer> sent = station.write(1);
    CompletableFuture<Integer> waiting = station.write(2);
    loop.advance(Duration.ofMillis(1));
    station.close();
    assertThatThrownBy(() -> loop.await(sent)).hasMessageContaining("outcome is unknown");
    assertThatThrownBy(() -> loop.await(waiting)).hasMessageNotContaining("unknown");
    loop.advance(Duration.ZERO);
    assertThat(loop.pendingTasks()).isZero();
  }

  @Test
  void theQueueIsBounded() {
    Station<Integer, Integer> station = station();
    IntStream.range(0, RequestQueue.MAX_WAITING).forEach(i -> station.read(1));
    assertThatThrownBy(() -> loop.await(station.read(1))).hasMessageContaining("already waiting");
  }

  @Test
  void aFullQueueOfReadsKeepsNoWriteOut() {
    startDevice();
    Station<Integer, Integer> station = station();
    IntStream.range(0, RequestQueue.MAX_WAITING).forEach(i -> station.read(1));
    assertThat(loop.await(station.write(7))).isEqualTo(7);
  }

  @Test
  void aWriteThatCannotLeaveByItsDeadlineIsNotSentThenOrLater() {
    startDevice();
    behaviour = number -> number == 1 ? SILENCE : number;
    Station<Integer, Integer> station = station();
    station.read(1);
    loop.advance(Duration.ofMillis(100));
    Permit permit = new Permit(Duration.ofMillis(300).toNanos());

    assertThatThrownBy(() -> loop.await(permit.during(() -> station.readThenWrite(8, old -> 9))))
        .isInstanceOfSatisfying(
            WriteException.class, e -> assertThat(e.outcome()).isEqualTo(Outcome.NOT_SENT));
    assertThat(loop.elapsed()).isEqualTo(Duration.ofMillis(300));
    loop.advance(Duration.ofMinutes(1));
    assertThat(heard).containsOnly(1);
  }

  @Test
  void aDeadlineThatPassesDuringItsReadStopsTheWriteButNeverHalfAValue() {
    startDevice();
    Station<Integer, Integer> station = station();
    new Permit(1).during(() -> station.readThenWrite(1, old -> 2));
    loop.advance(SECOND);
    new Permit(loop.nanoTime() + 1)
        .during(() -> station.write(3).thenCompose(first -> station.write(4)));
    loop.advance(SECOND);

    assertThat(heard).containsExactly(1, 3, 4);
  }

  @Test
  void theStateFollowsTheDeviceAndNotEachConnection() {
    Station<Integer, Integer> station = station();
    List<String> states = new ArrayList<>();
    station.watchState(state -> states.add(state.status() + " " + state.connection()));
    poll(station, 1);
    assertThat(station.state().reason()).contains("connection refused");
    Listener device = startDevice();
    poll(station, 1);
    device.close();
    startDevice();
    loop.advance(SECOND);
    poll(station, 1);
    behaviour = number -> SILENCE;
    poll(station, 1);

    assertThat(states).containsExactly("UNTRIED 0", "DOWN 0", "UP 0", "UP 1", "UP 2", "DOWN 3");
  }

  @Test
  void retriesAndTheLinesTimeAreCountedForTheDeviceThatCausedThem() {
    startDevice();
    behaviour = number -> heard.size() == 1 ? SILENCE : number;
    Station<Integer, Integer> slow = station("a", 1, "");
    Station<Integer, Integer> quick = station("b", 1, "");
    poll(slow, 1);
    poll(quick, 2);

    assertThat(slow.statistics().retries()).isOne();
    assertThat(slow.statistics().lineTime()).isEqualTo(Duration.ofMillis(1010));
    assertThat(quick.statistics().retries()).isZero();
    assertThat(quick.statistics().lineTime()).isEqualTo(Duration.ofMillis(10));
  }

  @Test
  void aTraceShowsOneDeviceOfALinkForAsLongAsItIsAttached() {
    startDevice();
    Station<Integer, Integer> traced = station("a", 1, "");
    Station<Integer, Integer> other = station("b", 1, "");
    List<String> lines = new ArrayList<>();
    poll(traced, 1);
    Runnable detach = traced.traceTo(new Trace(lines::add));
    poll(traced, 2);
    poll(other, 3);
    detach.run();
    poll(traced, 4);

    assertThat(lines).containsExactly("> 2");
  }

  @Test
  void aPortIsOneLinkByAnyOfItsNames(@TempDir Path folder) throws IOException {
    Path real = Files.createFile(folder.resolve("ttyUSB0"));
    Path byId = Files.createSymbolicLink(folder.resolve("usb-FTDI"), real);
    LineSettings settings = new LineSettings(9600, 8, LineSettings.Parity.NONE, 1);
    Timing timing = LinkOptions.timing(DeviceUri.parse("toy://toy"));
    network.listen(
        new Endpoint.Serial(byId.toString(), settings),
        loop,
        1,
        connection -> inbox -> serve(connection, inbox));

    for (Path name : List.of(byId, real)) {
      Endpoint port = new Endpoint.Serial(name.toString(), settings);
      assertThat(poll(Station.open(network, port, new ToyProtocol(1), "", timing, Trace.OFF), 1))
          .containsExactly(1);
      assertThat(Drivers.line(DeviceUri.parse("toy://" + name)))
          .isEqualTo(real.toRealPath().toString());
    }
    assertThat(network.connectAttempts()).isOne();
  }
}
