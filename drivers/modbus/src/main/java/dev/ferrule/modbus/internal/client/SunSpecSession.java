package dev.ferrule.modbus.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.ConnectionCache;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.schema.internal.Block;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.recording.Recording;
import dev.ferrule.schema.internal.sunspec.DeviceMap;
import dev.ferrule.schema.internal.sunspec.Discovery;
import dev.ferrule.schema.internal.sunspec.Models;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.LoggerFactory;

/**
 * A SunSpec unit, whose schema is discovered by walking its list of models. A firmware update or a
 * setting can move the models without a reconnect, so every read and write checks that they still
 * lie where they were found.
 */
public final class SunSpecSession implements SchemaSession {
  private static final Duration FIRST_RETRY = Duration.ofSeconds(30);
  private static final Duration LONGEST_RETRY = Duration.ofHours(1);

  private final Discovery walker;
  private final ConnectionCache<Void> discovery;
  private DeviceMap map = DeviceMap.EMPTY;
  private ModbusSession session;

  /**
   * If the device fell silent during discovery: when to look for more models, and the wait after
   * that.
   */
  private long retryAt;

  private long retryPause = FIRST_RETRY.toNanos();

  public SunSpecSession(Setup setup, Models models) {
    this.session = new ModbusSession(setup, Schema.EMPTY);
    this.walker = new Discovery(session.unit(), models);
    this.discovery = new ConnectionCache<>(session.unit().station());
  }

  @Override
  public Unit unit() {
    return session.unit();
  }

  @Override
  public Loop loop() {
    return session.loop();
  }

  @Override
  public CompletableFuture<List<Point>> points() {
    return discovered().thenCompose(done -> session.points());
  }

  /** An address or an expression needs no discovery, and works where that fails. */
  @Override
  public CompletableFuture<Optional<Point>> find(String name) {
    return session.knows(name)
        ? session.find(name)
        : discovered()
            .thenCompose(done -> session.find(name))
            .thenApply(found -> requireCertain(name, found));
  }

  /**
   * If the device fell silent during discovery, a model that was not found may still exist. That is
   * reported as unreachable, not as a wrong name.
   */
  private Optional<Point> requireCertain(String name, Optional<Point> found) {
    String model = name.substring(0, Math.max(0, name.indexOf('/')));
    if (found.isEmpty()
        && map.isCutShort()
        && model.matches("Model \\d+(_\\d+)?")
        && !name.contains("*")
        && map.landmarks(name).isEmpty()) {
      throw new DeviceException(
          Quality.UNREACHABLE,
          "The device fell silent before it had listed " + model + ". It is asked again later.");
    }
    return found;
  }

  @Override
  public String namingAdvice() {
    return "Names are like 'Model 103/W'; browse lists them.";
  }

  @Override
  public Poll plan(List<Point> points) {
    session.unit().requireNotBroadcast();
    return new RelocatingPoll(points);
  }

  @Override
  public List<Point> interpretations(String address) {
    return session.interpretations(address);
  }

  @Override
  public CompletableFuture<PreparedWrite> prepare(Point point, Value value) {
    if (Schema.EMPTY.adHoc(point.name()).isPresent()) {
      return session.prepare(point, value);
    }
    return new RelocatingPoll(List.of(point))
        .check()
        .thenCompose(
            result -> {
              result.requireInPlace();
              return result.session().prepare(point, value);
            });
  }

  @Override
  public CompletableFuture<Optional<Value>> call(String function, List<Value> arguments) {
    return session.call(function, arguments);
  }

  @Override
  public CompletableFuture<Recording> record() {
    return discover().thenCompose(done -> session.record());
  }

  @Override
  public Optional<Station<?, ?>> station() {
    return Optional.of(unit().station());
  }

  @Override
  public Statistics statistics() {
    return session.statistics();
  }

  @Override
  public void close() {
    session.close();
  }

  /** Discovers, unless that was done on this connection. */
  private CompletableFuture<Void> discovered() {
    CompletableFuture<Void> usable = discovery.lookUp();
    return usable == null || isRetryDue() ? discover() : usable;
  }

  /** Discovers afresh, or joins a discovery that is under way. */
  private CompletableFuture<Void> discover() {
    CompletableFuture<Void> last = discovery.lookUp();
    if (last != null && !last.isDone()) {
      return last;
    }
    return discovery.learn(() -> walker.run().thenAccept(this::adopt));
  }

  private boolean isRetryDue() {
    return map.isCutShort() && loop().nanoTime() - retryAt >= 0;
  }

  private void adopt(DeviceMap found) {
    if (found.isCutShort()) {
      // The timeouts that cut the walk short caused a reconnect, which is no reason to walk again.
      discovery.tieToPresentConnection();
      retryPause =
          found == map ? Math.min(2 * retryPause, LONGEST_RETRY.toNanos()) : FIRST_RETRY.toNanos();
      retryAt = loop().nanoTime() + retryPause;
      if (found != map) {
        List<Block> blocks = found.schema().blocks();
        LoggerFactory.getLogger(SunSpecSession.class)
            .warn(
                "{} fell silent after SunSpec's {}. Any further models are missing, and are asked for again later.",
                session.unit(),
                blocks.get(blocks.size() - 1).id());
      }
    }
    if (found != map) {
      map = found;
      session = session.describedBy(found.schema());
    }
  }

  /** Reads the same names wherever their models move. */
  private final class RelocatingPoll implements Poll {
    private final List<Point> points;
    private SunSpecPoll poll;

    RelocatingPoll(List<Point> points) {
      this.points = points;
      this.poll = new SunSpecPoll(points, map, session);
    }

    @Override
    public CompletableFuture<List<Reading>> read() {
      return check()
          .thenApply(SunSpecPoll.Result::readings)
          .whenComplete((readings, failure) -> retryIfDue());
    }

    /** Runs in the background, so that no poll waits for a discovery that may time out again. */
    private void retryIfDue() {
      if (isRetryDue()) {
        retryAt = loop().nanoTime() + retryPause;
        discover();
      }
    }

    CompletableFuture<SunSpecPoll.Result> check() {
      return readOnce()
          .thenCompose(
              first ->
                  first.modelsMayHaveMoved() ? rediscoverAndRead(first) : completedFuture(first));
    }

    private CompletableFuture<SunSpecPoll.Result> rediscoverAndRead(SunSpecPoll.Result first) {
      return discover()
          .thenCompose(done -> first.session() == session ? completedFuture(first) : readOnce())
          .exceptionally(failure -> first.withCause(Futures.deviceFailure(failure)));
    }

    private CompletableFuture<SunSpecPoll.Result> readOnce() {
      if (poll.session != session) {
        poll = new SunSpecPoll(points, map, session);
      }
      return poll.run();
    }
  }
}
