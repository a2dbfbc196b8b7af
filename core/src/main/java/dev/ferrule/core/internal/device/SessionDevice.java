package dev.ferrule.core.internal.device;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.Access;
import dev.ferrule.core.Device;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.Subscription;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.WriteResult;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.spi.Session;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A driver's session as a {@link Device}: moves each call onto the session's loop. */
public final class SessionDevice implements Device {
  private final Session session;
  private final Loop loop;
  private final String uri;
  private final Names names;
  private final Plans plans;
  private final Writes writes;
  private final Set<Subscription> watches = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean closed = new AtomicBoolean();

  public SessionDevice(Session session, String uri) {
    this.session = session;
    this.loop = session.loop();
    this.uri = uri;
    this.names = new Names(session);
    this.plans = new Plans(session);
    this.writes = new Writes(session, plans);
  }

  /** For what a driver offers beyond {@link Device}. */
  public Session session() {
    return session;
  }

  @Override
  public List<Point> points() {
    return loop.blockOn(this::pointsAsync);
  }

  @Override
  public CompletableFuture<List<Point>> pointsAsync() {
    return submit(() -> session.points().thenApply(List::copyOf));
  }

  @Override
  public Point point(String name) {
    return loop.blockOn(() -> pointAsync(name));
  }

  @Override
  public CompletableFuture<Point> pointAsync(String name) {
    return submit(() -> names.point(name));
  }

  @Override
  public List<Point> select(String... namesOrGlobs) {
    return loop.blockOn(() -> selectAsync(namesOrGlobs));
  }

  @Override
  public CompletableFuture<List<Point>> selectAsync(String... namesOrGlobs) {
    List<String> patterns = List.of(namesOrGlobs);
    return submit(() -> names.select(patterns));
  }

  @Override
  public Reading read(String name) {
    return loop.blockOn(() -> readAsync(name));
  }

  @Override
  public CompletableFuture<Reading> readAsync(String name) {
    return submit(
        () ->
            names
                .point(name)
                .thenCompose(plans::read)
                .exceptionally(
                    failure ->
                        Poller.failed(
                            new Point(name, Type.ANY, Access.READ),
                            loop.now(),
                            Futures.deviceFailure(failure))));
  }

  @Override
  public List<Reading> read(List<Point> points) {
    return loop.blockOn(() -> readAsync(points));
  }

  @Override
  public CompletableFuture<List<Reading>> readAsync(List<Point> points) {
    List<Point> fixed = List.copyOf(points);
    return submit(() -> plans.read(fixed));
  }

  @Override
  public void write(String name, Object value) {
    loop.blockOn(() -> writeAsync(name, value));
  }

  @Override
  public CompletableFuture<WriteResult> writeAsync(String name, Object value) {
    return Futures.attempt(
        () -> {
          Value fixed = Value.from(value);
          return submit(
              () ->
                  names
                      .point(name)
                      .exceptionallyCompose(
                          failure ->
                              failedFuture(
                                  new WriteException(
                                      Outcome.NOT_SENT, Futures.deviceFailure(failure))))
                      .thenCompose(
                          point ->
                              writes.write(List.of(new Write(point, fixed)), WriteOptions.DEFAULT))
                      .thenApply(results -> results.get(0).orThrow()));
        });
  }

  @Override
  public List<WriteResult> write(List<Write> all, WriteOptions options) {
    return loop.blockOn(() -> writeAsync(all, options));
  }

  @Override
  public CompletableFuture<List<WriteResult>> writeAsync(List<Write> all, WriteOptions options) {
    List<Write> fixed = List.copyOf(all);
    return submit(() -> writes.write(fixed, options));
  }

  @Override
  public Subscription watch(List<Point> points, Duration every, Consumer<List<Reading>> listener) {
    return watch(points, every, listener, () -> false);
  }

  /** A watch that skips its polls while {@code backedUp}, which is asked on the loop. */
  public Subscription watch(
      List<Point> points,
      Duration every,
      Consumer<List<Reading>> listener,
      BooleanSupplier backedUp) {
    if (every.isNegative() || every.isZero()) {
      throw new UsageException("A watch needs an interval above zero, such as 1s.");
    }
    List<Point> fixed = List.copyOf(points);
    Watch watch = new Watch(loop, listener, backedUp);
    return subscribe(watch, () -> session.watch(fixed, every, watch));
  }

  /** Reports the device's events; see {@link Session#watchEvents}. */
  public Subscription watchEvents(Consumer<List<Reading>> listener) {
    Watch watch = new Watch(loop, listener, () -> false);
    return subscribe(watch, () -> session.watchEvents(watch));
  }

  /**
   * Starts {@code source} on the loop. What it returns is run there once the mailbox or this device
   * is closed.
   */
  public Subscription subscribe(Mailbox<?> mailbox, Supplier<Runnable> source) {
    return loop.blockOn(
        () ->
            submit(
                () -> {
                  Runnable stop = source.get();
                  watches.add(mailbox);
                  mailbox.onClose(
                      () -> {
                        watches.remove(mailbox);
                        loop.execute(stop);
                      });
                  return completedFuture(mailbox);
                }));
  }

  @Override
  public Optional<Value> call(String function, Object... arguments) {
    return loop.blockOn(() -> callAsync(function, arguments));
  }

  @Override
  public CompletableFuture<Optional<Value>> callAsync(String function, Object... arguments) {
    return Futures.attempt(
        () -> {
          List<Value> values = Arrays.stream(arguments).map(Value::from).toList();
          return submit(() -> session.call(function, values));
        });
  }

  @Override
  public Statistics statistics() {
    return loop.blockOn(() -> CompletableFuture.supplyAsync(session::statistics, loop));
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      loop.finish(
          () -> {
            watches.forEach(Subscription::close);
            session.close();
          });
    }
  }

  @Override
  public String toString() {
    return uri;
  }

  /** Starts {@code action} on the loop, unless this device is closed. */
  public <T> CompletableFuture<T> submit(Supplier<CompletableFuture<T>> action) {
    return closed.get()
        ? failedFuture(new UsageException(uri + " is closed. Open it again."))
        : loop.submit(action);
  }
}
