package dev.ferrule.opcua.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.Outages;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.spi.Sink;
import dev.ferrule.opcua.internal.Statuses;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A watch, through all its sessions. It subscribes to what it can, and polls the rest: points that
 * are missing for now, and those past a small PLC's limit of subscriptions or monitored items.
 */
final class PointWatch implements ServerSubscription.Listener {
  private static final Duration BETWEEN_TRIES = Duration.ofMillis(250);

  private final Sessions sessions;
  private final Loop loop;
  private final List<Point> points;
  private final Duration every;
  private final Duration timeout;
  private final Sink sink;
  private final Outages outages;

  /** Those whose last reading was the report of an outage. */
  private final Set<String> interrupted = new HashSet<>();

  private Instant interruptedAt = Instant.MIN;
  private @Nullable ServerSubscription subscription;
  private Runnable stopPolling = () -> {};
  private Timer nextTry = Timer.NONE;

  /** Changes whenever what is under way is given up. */
  private int attempt;

  PointWatch(Sessions sessions, List<Point> points, Duration every, Duration timeout, Sink sink) {
    this.sessions = sessions;
    this.loop = sessions.loop();
    this.points = points.stream().distinct().toList();
    this.every = every;
    this.timeout = timeout;
    this.sink = sink;
    this.outages = new Outages(loop, this.points, every, sink);
  }

  void start() {
    int thisAttempt = attempt;
    sessions
        .read(server -> findAndSubscribe(server, thisAttempt))
        .whenComplete(
            (unmonitored, failure) -> {
              if (thisAttempt == attempt) {
                started(unmonitored, failure);
              }
            });
  }

  private CompletableFuture<List<Point>> findAndSubscribe(Server server, int thisAttempt) {
    return server
        .variables()
        .find(points.stream().map(Point::name).toList())
        .thenCompose(
            found ->
                thisAttempt == attempt ? subscribe(server, found) : completedFuture(List.of()));
  }

  private void started(List<Point> unmonitored, @Nullable Throwable failure) {
    if (failure != null) {
      lost(
          Futures.cause(failure) instanceof DeviceException reason
              ? reason
              : new DeviceException(
                  Quality.INVALID, "Internal error; please report it: " + failure));
    } else if (!unmonitored.isEmpty()) {
      Poller poller =
          Poller.start(loop, unmonitored, new PointsPoll(sessions, unmonitored), every, pollSink());
      stopPolling = poller::stop;
    }
  }

  void stop() {
    attempt++;
    nextTry.cancel();
    stopPolling.run();
    if (subscription != null) {
      subscription.close();
    }
  }

  @Override
  public void lost(DeviceException reason) {
    stop();
    if (interrupted.size() < points.size()) {
      // Some points have had a value since the last outage was reported, so this one is reported at
      // once, as a new one.
      outages.ended();
      points.forEach(point -> interrupted.add(point.name()));
    }
    interruptedAt = loop.now();
    outages.report(reason);
    nextTry = loop.schedule(BETWEEN_TRIES.toNanos(), this::start);
  }

  @Override
  public void changed(List<Reading> readings) {
    sink.accept(
        interrupted.isEmpty() ? readings : readings.stream().map(this::afterOutage).toList());
  }

  @Override
  public void skipped(int count) {
    sink.skipped(count);
  }

  @Override
  public void outdated() {
    stop();
    start();
  }

  /**
   * The first reading after an outage gets the present time if its source time is older. Otherwise
   * the outage would look like the point's latest state.
   */
  private Reading afterOutage(Reading reading) {
    if (!interrupted.remove(reading.point().name()) || reading.time().isAfter(interruptedAt)) {
      return reading;
    }
    return reading.isGood()
        ? Reading.good(reading.point(), loop.now(), reading.value())
        : Reading.without(reading.point(), loop.now(), reading.quality(), reading.reason());
  }

  /** Gives the points that have to be polled. */
  private CompletableFuture<List<Point>> subscribe(Server server, List<Optional<Variable>> found) {
    List<Variable> variables = found.stream().flatMap(Optional::stream).toList();
    if (variables.isEmpty()) {
      return completedFuture(points);
    }
    ServerSubscription opening = new ServerSubscription(server, variables, this);
    subscription = opening;
    return opening
        .open(every, timeout)
        .exceptionally(
            failure -> {
              opening.close();
              DeviceException cause = Futures.deviceFailure(failure);
              if (cause instanceof StatusException refusal && cause.quality() == Quality.REJECTED) {
                return Collections.nCopies(variables.size(), refusal.status());
              }
              throw cause;
            })
        .thenApply(statuses -> unmonitored(variables, statuses));
  }

  private List<Point> unmonitored(List<Variable> variables, List<StatusCode> statuses) {
    Set<String> monitored = new HashSet<>();
    for (int i = 0; i < statuses.size(); i++) {
      if (statuses.get(i).isGood()) {
        monitored.add(variables.get(i).point().name());
      }
    }
    statuses.stream()
        .filter(status -> !status.isGood())
        .findFirst()
        .ifPresent(
            status ->
                LoggerFactory.getLogger(PointWatch.class)
                    .warn(
                        "{} will not monitor {} of {} points ({}), so those are polled.",
                        sessions,
                        variables.size() - monitored.size(),
                        variables.size(),
                        Statuses.name(status)));
    return points.stream().filter(point -> !monitored.contains(point.name())).toList();
  }

  private Sink pollSink() {
    return new Sink() {
      @Override
      public void accept(List<Reading> readings) {
        changed(readings);
      }

      @Override
      public boolean isBusy() {
        return sink.isBusy();
      }

      @Override
      public void skipped(long count) {
        sink.skipped(count);
      }
    };
  }
}
