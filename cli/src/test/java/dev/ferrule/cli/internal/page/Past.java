package dev.ferrule.cli.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.virtual.VirtualLoop;
import dev.ferrule.history.internal.History;
import dev.ferrule.history.internal.HistoryConfig;
import dev.ferrule.testkit.RecordedLog;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Stores what earlier runs of a gateway read from the boiler, on a clock that can be set. */
final class Past implements Loop {
  static final Point POWER = point("Power", Type.INT16, "W", Point.Kind.GAUGE);
  static final Point SETPOINT = point("Setpoint", Type.FLOAT64, "°C", Point.Kind.GAUGE);
  static final Point MODE = point("Mode", Type.TEXT, "", Point.Kind.GAUGE);
  static final Point PUMP = point("Pump", Type.BOOL, "", Point.Kind.GAUGE);
  static final Point ENERGY = point("Energy", Type.INT64, "Wh", Point.Kind.COUNTER);

  /** When watching ended. */
  final List<Instant> stops = new ArrayList<>();

  private final VirtualLoop loop = new VirtualLoop();
  private final Path folder;
  private Duration offset = Duration.ZERO;
  private History history;

  Past(Path site) {
    folder = site.resolve("data");
  }

  static Point point(String name, Type type, String unit, Point.Kind kind) {
    return new Point("b/" + name, type, unit, Access.READ, "", Limits.NONE, List.of(), kind);
  }

  /** A run that ends at {@code end}. Its readings carry their own times. */
  void run(Instant end, Runnable readings) {
    setClock(end);
    history =
        History.open(
            new HistoryConfig(folder, Duration.ofDays(3650), 1 << 30), this, new RecordedLog());
    readings.run();
    history.close();
    stops.add(now());
  }

  /** Within a run: the clock shows {@code before}, and is then set to {@code after}. */
  void stepClock(Instant before, Instant after) {
    assertThat(before).as("the end that was given to the run").isEqualTo(now());
    setClock(after);
    loop.advance(Duration.ofSeconds(1));
    stops.add(before);
  }

  /** Within a run: lets retention delete the readings of the runs before. */
  void deleteEarlierReadings() {
    history.reconfigure(new HistoryConfig(folder, Duration.ofSeconds(1), 1 << 30));
    loop.advance(Duration.ofMinutes(5));
  }

  void pass(Duration time) {
    loop.advance(time);
  }

  /** A value of null stands for no answer. */
  void read(Point point, Instant time, Object value) {
    history.add(
        "boiler",
        List.of(
            value == null
                ? Reading.without(point, time, Quality.UNREACHABLE, "No reply.")
                : Reading.good(point, time, Value.from(value))));
  }

  private void setClock(Instant time) {
    offset = Duration.between(loop.now(), time);
  }

  @Override
  public Instant now() {
    return loop.now().plus(offset);
  }

  @Override
  public long nanoTime() {
    return loop.nanoTime();
  }

  @Override
  public void execute(Runnable task) {
    loop.execute(task);
  }

  @Override
  public Timer schedule(long delayNanos, Runnable task) {
    return loop.schedule(delayNanos, task);
  }

  @Override
  public void offload(Runnable task) {
    loop.offload(task);
  }

  @Override
  public <T> T await(CompletableFuture<T> future) {
    return loop.await(future);
  }

  @Override
  public boolean mayBlock() {
    return loop.mayBlock();
  }
}
