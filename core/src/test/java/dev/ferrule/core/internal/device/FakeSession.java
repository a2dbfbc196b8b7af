package dev.ferrule.core.internal.device;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.Access;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.core.internal.virtual.VirtualLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A device of whole numbers in memory, with a delay and a fault that a test can set. */
final class FakeSession implements Session {
  final VirtualLoop loop = new VirtualLoop();
  final Map<String, Value> values = new HashMap<>();
  final List<String> written = new ArrayList<>();
  final List<Instant> polledAt = new ArrayList<>();
  Duration delay = Duration.ofMillis(10);
  Duration applyDelay = Duration.ZERO;
  DeviceException readFault;
  RuntimeException writeFault;
  int plansMade;

  private final List<Point> points =
      List.of(
          new Point("grid/Voltage", Type.INT16, Access.READ),
          new Point("limits/Power", Type.INT16, Access.READ_WRITE),
          new Point("limits/Current", Type.INT16, Access.READ_WRITE));

  FakeSession() {
    points.forEach(point -> values.put(point.name(), Value.of(42)));
  }

  @Override
  public Loop loop() {
    return loop;
  }

  @Override
  public CompletableFuture<List<Point>> points() {
    return completedFuture(points);
  }

  @Override
  public CompletableFuture<Optional<Point>> find(String name) {
    return completedFuture(points.stream().filter(point -> point.name().equals(name)).findFirst());
  }

  @Override
  public String namingAdvice() {
    return "Browse.";
  }

  @Override
  public Poll plan(List<Point> wanted) {
    plansMade++;
    return () -> {
      polledAt.add(loop.now());
      return loop.after(delay).thenApply(done -> wanted.stream().map(this::read).toList());
    };
  }

  private Reading read(Point point) {
    if (readFault != null) {
      throw readFault;
    }
    return Reading.good(point, loop.now(), values.get(point.name()));
  }

  @Override
  public CompletableFuture<PreparedWrite> prepare(Point point, Value value) {
    return completedFuture(
        new PreparedWrite() {
          @Override
          public Value value() {
            return value;
          }

          @Override
          public List<byte[]> requests() {
            return List.of(new byte[] {(byte) value.asLong()});
          }

          @Override
          public CompletableFuture<?> send() {
            written.add(point.name() + "=" + value);
            loop.schedule(applyDelay.toNanos(), () -> values.put(point.name(), value));
            return writeFault == null ? loop.after(delay) : failedFuture(writeFault);
          }
        });
  }

  @Override
  public CompletableFuture<Optional<Value>> call(String function, List<Value> arguments) {
    throw new UsageException("No functions.");
  }

  @Override
  public Statistics statistics() {
    return new Statistics(polledAt.size(), written.size(), 0, Duration.ZERO, 0, 0, 0, 0);
  }

  @Override
  public void close() {}
}
