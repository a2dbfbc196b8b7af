package dev.ferrule.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.ferrule.core.Access;
import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.WriteResult;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Relay;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@link Device} promises, held against every driver and its own simulator. */
@ParameterizedClass
@EnumSource
class DriverContractTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  /**
   * A real that can be written, a value that stays as it is, and a name that the device has nothing
   * behind.
   */
  enum Subject {
    MODBUS(
        "modbus://127.0.0.1:0?schema=builtin:meter&strict=true",
        "schema=builtin:meter",
        "limits/Export power",
        "grid/Frequency",
        "hr:60000"),
    S7(
        "s7://127.0.0.1:0?tags=" + example("s7-tags.csv"),
        "tags=" + example("s7-tags.csv"),
        "Boiler/Setpoint",
        "MW10:INT",
        "DB99.DBW0:INT"),
    DF1(
        "df1://127.0.0.1:0",
        "tags=" + example("df1-tags.csv"),
        "tank/Temperature",
        "N7:3",
        "N99:0"),
    THINGSET(
        "thingset://127.0.0.1:0?version=0.6", "", "Load/sLimit_A", "Bat/sNumCells", "Bat/rGone"),
    THINGSET_EARLY(
        "thingset://127.0.0.1:0", "mode=binary", "conf/LoadLimit_A", "conf/NumCells", "conf/Gone"),
    MSR("msr://127.0.0.1:0", "", "/osc/amplitude", "/osc/frequency", "/gone");

    final String simulator;
    final String options;
    final String setpoint;
    final String other;
    final String missing;

    Subject(String simulator, String options, String setpoint, String other, String missing) {
      this.simulator = simulator;
      this.options = options;
      this.setpoint = setpoint;
      this.other = other;
      this.missing = missing;
    }

    private static Path example(String name) {
      return Folders.repository("examples/" + name);
    }
  }

  @Parameter Subject subject;

  private Simulator simulator;
  private Relay network;
  private Device device;

  @BeforeEach
  void start() {
    simulator = Ferrule.simulate(subject.simulator);
    network = new Relay(simulator.uri());
    device = open("timeout=20s");
  }

  @AfterEach
  void stop() {
    device.close();
    network.close();
    simulator.close();
  }

  @Test
  void browsingListsEachPointOnceAndGlobsFindIt() {
    Point setpoint = device.point(subject.setpoint);
    assertThat(device.points()).doesNotHaveDuplicates().contains(setpoint);
    assertThat(setpoint.access()).isEqualTo(Access.READ_WRITE);
    assertThat(device.select(subject.setpoint.replaceFirst("[^/]*$", "*"))).contains(setpoint);
  }

  @Test
  void aMisspeltNameOrOptionGetsASuggestion() {
    assertThatThrownBy(() -> device.read(subject.setpoint + "x"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("Did you mean");
    assertThatThrownBy(() -> open("timeuot=1s"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("timeout");
  }

  @Test
  void anUnknownFunctionIsAMistakeOfTheCallers() {
    assertThatThrownBy(() -> device.call("nothing"))
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith("No function is named 'nothing'.");
  }

  @Test
  void readingsComeInTheOrderAskedAndABadPointFailsAlone() {
    Point missing = new Point(subject.missing, Type.UINT16, Access.READ);
    List<Point> points =
        List.of(
            device.point(subject.other),
            missing,
            device.point(subject.setpoint),
            device.point(subject.other));

    List<Reading> readings = device.read(points);

    assertThat(readings)
        .map(reading -> reading.point().name())
        .containsExactly(subject.other, subject.missing, subject.setpoint, subject.other);
    assertThat(readings)
        .map(Reading::quality)
        .containsExactly(Quality.GOOD, Quality.REJECTED, Quality.GOOD, Quality.GOOD);
    assertThatThrownBy(readings.get(1)::value).hasMessageContaining(readings.get(1).reason());
  }

  @Test
  void aWriteReadsBackAndAnInvalidOneSendsNothing() {
    device.write(subject.setpoint, 3.5);
    long sent = device.statistics().writes();

    assertThatThrownBy(() -> device.write(subject.setpoint, "much"))
        .isInstanceOf(UsageException.class);
    assertThatThrownBy(() -> device.write("**", 1)).isInstanceOf(UsageException.class);

    assertThat(device.statistics().writes()).isEqualTo(sent).isEqualTo(1);
    assertThat(setpoint()).isEqualTo(3.5);
  }

  @Test
  void aWatchSeesAChangeAndOutlivesARestart() {
    AtomicReference<Reading> latest = new AtomicReference<>();
    device.watch(
        device.select(subject.setpoint),
        Duration.ofMillis(20),
        readings -> latest.set(readings.get(0)));
    device.write(subject.setpoint, 2.5);
    await()
        .atMost(PATIENCE)
        .untilAtomic(latest, reading -> assertThat(number(reading)).contains(2.5));

    simulator.close();
    await().atMost(PATIENCE).until(() -> latest.get().quality() == Quality.UNREACHABLE);

    simulator = Ferrule.simulate(subject.simulator);
    network.redirect(simulator.uri());
    await().atMost(PATIENCE).until(() -> latest.get().isGood());
    assertThat(number(latest.get())).isNotEqualTo(Optional.of(2.5));
  }

  @Test
  void silenceEndsAReadAndAWriteIsNeverSentAgain() {
    device.write(subject.setpoint, 1.5);
    device.close();
    device = open("timeout=300ms&retries=0");
    await().atMost(PATIENCE).ignoreExceptions().until(() -> setpoint() == 1.5);

    network.stall();
    WriteException failure =
        catchThrowableOfType(WriteException.class, () -> device.write(subject.setpoint, 4.5));
    assertThat(failure.outcome()).isIn(Outcome.UNKNOWN, Outcome.NOT_SENT);
    assertThat(device.read(subject.setpoint).quality()).isEqualTo(Quality.UNREACHABLE);

    network.cut();
    network.resume();
    assertThat(await().atMost(PATIENCE).ignoreExceptions().until(this::setpoint, any -> true))
        .isEqualTo(1.5);
  }

  @Test
  void theNextCallAfterALostConnectionWorks() {
    device.write(subject.setpoint, 1.5);
    network.cut();
    assertThat(setpoint()).isEqualTo(1.5);
    assertThat(device.statistics().connects()).isEqualTo(2);
  }

  @Test
  void closingEndsPendingCallsAndRefusesLaterOnes() {
    List<Point> points = device.select(subject.setpoint);
    device.read(points);
    network.stall();
    CompletableFuture<List<Reading>> read = device.readAsync(points);
    CompletableFuture<List<WriteResult>> write =
        device.writeAsync(List.of(new Write(points.get(0), Value.of(1.0))), WriteOptions.DEFAULT);

    device.close();

    Duration underTheTimeout = Duration.ofSeconds(15);
    assertThat(read).succeedsWithin(underTheTimeout);
    assertThat(write).succeedsWithin(underTheTimeout);
    assertThat(read.join().get(0).quality()).isEqualTo(Quality.UNREACHABLE);
    assertThat(write.join().get(0).outcome()).isIn(Outcome.UNKNOWN, Outcome.NOT_SENT);
    assertThatThrownBy(() -> device.read(points))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("closed");
  }

  @Test
  void manyThreadsEachGetTheirOwnAnswers() throws Exception {
    device.write(subject.setpoint, 4.5);
    Value other = device.read(subject.other).value();
    Callable<Integer> user =
        () -> {
          for (int i = 0; i < 25; i++) {
            assertThat(setpoint()).isEqualTo(4.5);
            assertThat(device.read(subject.other).value()).isEqualTo(other);
            device.write(subject.setpoint, 4.5);
          }
          return 25;
        };
    ExecutorService threads = Executors.newFixedThreadPool(8);
    long writes = 1;
    try {
      for (Future<Integer> done : threads.invokeAll(Collections.nCopies(8, user))) {
        writes += done.get();
      }
    } finally {
      threads.shutdown();
    }
    assertThat(device.statistics().writes()).isEqualTo(writes);
  }

  private Device open(String options) {
    String address = network.inPlaceOf(simulator.uri()).replaceFirst("\\?.*", "");
    return Ferrule.open(address + "?" + options + "&" + subject.options);
  }

  private double setpoint() {
    return device.read(subject.setpoint).value().asDouble();
  }

  private static Optional<Double> number(Reading reading) {
    return Optional.ofNullable(reading)
        .filter(Reading::isGood)
        .map(good -> good.value().asDouble());
  }
}
