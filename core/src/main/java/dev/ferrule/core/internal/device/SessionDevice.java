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
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.link.LinkState;
import dev.ferrule.core.internal.link.Permit;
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
  private static final int MAX_WAITING_STATES = 1024;
  private static final int MAX_WAITING_TRACE = 1 << 20;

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
          Permit permit = Permit.unlimited();
          return start(
              permit,
              true,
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
                              writes.write(
                                  List.of(new Write(point, fixed)), WriteOptions.DEFAULT, permit))
                      .thenApply(results -> results.get(0).orThrow()));
        });
  }

  @Override
  public List<WriteResult> write(List<Write> all, WriteOptions options) {
    try {
      return loop.blockOn(() -> writeAsync(all, options));
    } catch (WriteException interrupted) {
      return all.stream()
          .map(
              write ->
                  new WriteResult(
                      write.point(),
                      write.value(),
                      interrupted.outcome(),
                      Optional.of(interrupted),
                      List.of()))
          .toList();
    }
  }

  @Override
  public CompletableFuture<List<WriteResult>> writeAsync(List<Write> all, WriteOptions options) {
    return writeAsync(all, options, Permit.unlimited());
  }

  /** Writes of which those that have not left within {@code deadline} are {@code not-sent}. */
  public CompletableFuture<List<WriteResult>> writeAsync(
      List<Write> all, WriteOptions options, Duration deadline) {
    return writeAsync(all, options, permitFor(deadline));
  }

  private CompletableFuture<List<WriteResult>> writeAsync(
      List<Write> all, WriteOptions options, Permit permit) {
    List<Write> fixed = List.copyOf(all);
    return start(permit, true, () -> writes.write(fixed, options, permit));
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

  /** Reports the link's state now, and then each change of it. The listener may block. */
  public Subscription watchLink(Consumer<LinkState> listener) {
    Mailbox<LinkState> mailbox = new Mailbox<>(loop, listener, state -> 1, MAX_WAITING_STATES);
    return subscribe(
        mailbox,
        () ->
            session.station().map(station -> station.watchState(mailbox::accept)).orElse(() -> {}));
  }

  /** Reports this device's frames as lines of text, until closed. The listener may block. */
  public Subscription trace(Consumer<String> listener) {
    Mailbox<String> mailbox = new Mailbox<>(loop, listener, String::length, MAX_WAITING_TRACE);
    Trace trace = new Trace(mailbox::accept);
    return subscribe(
        mailbox, () -> session.station().map(station -> station.traceTo(trace)).orElse(() -> {}));
  }

  /**
   * Starts {@code source} on the loop. What it returns is run there once the mailbox or this device
   * is closed.
   */
  public Subscription subscribe(Mailbox<?> mailbox, Supplier<Runnable> source) {
    // Not to be interrupted, or the watch would run with nobody to close it.
    return loop.blockOn(
        () ->
            closed.get()
                ? failedFuture(closedFailure())
                : loop.submit(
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
          return submitWrite(() -> session.call(function, values));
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
    return start(Permit.unlimited(), false, action);
  }

  /** The same for what may change the device, so that an interrupt is told the outcome. */
  public <T> CompletableFuture<T> submitWrite(Supplier<CompletableFuture<T>> action) {
    return start(Permit.unlimited(), true, action);
  }

  /** The same, but the write is {@code not-sent} unless it leaves within {@code deadline}. */
  public <T> CompletableFuture<T> submitWrite(
      Duration deadline, Supplier<CompletableFuture<T>> action) {
    return start(permitFor(deadline), true, action);
  }

  private Permit permitFor(Duration deadline) {
    return deadline.toDays() > 365
        ? Permit.unlimited()
        : new Permit(loop.nanoTime() + (deadline.isNegative() ? 0 : deadline.toNanos()));
  }

  private <T> CompletableFuture<T> start(
      Permit permit, boolean isWrite, Supplier<CompletableFuture<T>> action) {
    if (closed.get()) {
      return failedFuture(closedFailure());
    }
    CallerFuture<T> result = new CallerFuture<>(loop, permit, isWrite);
    loop.execute(
        () -> {
          if (!result.isCancelled()) {
            Futures.forward(permit.during(() -> Futures.attempt(action)), result);
          }
        });
    return result;
  }

  private UsageException closedFailure() {
    return new UsageException(uri + " is closed. Open it again.");
  }
}
