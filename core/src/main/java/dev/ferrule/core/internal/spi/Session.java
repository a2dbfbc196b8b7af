package dev.ferrule.core.internal.spi;

import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Station;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A driver's side of one open {@link Device}. Core does the rest: threads, globs, checking and
 * verifying writes, polling and listeners. All methods but {@link #loop} are called on the loop,
 * must not block, and complete their futures there. They may throw instead of failing a future.
 */
public interface Session {
  Loop loop();

  /** The listed points, in order. */
  CompletableFuture<List<Point>> points();

  /**
   * The listed points that a name or glob may match, and any others to suggest in its place. A
   * device that has too many to list for every glob overrides this.
   */
  default CompletableFuture<List<Point>> candidates(String nameOrGlob) {
    return points();
  }

  /**
   * Finds a point by exact name, address or expression. Gives nothing if the name is none of these,
   * and a {@link UsageException} if it is a broken address or expression.
   */
  CompletableFuture<Optional<Point>> find(String name);

  /** A sentence on what names look like, for when one is not found and none is close. */
  String namingAdvice();

  /**
   * Plans how to read these points, known by their names. Core keeps the plan for further polls.
   */
  Poll plan(List<Point> points);

  /**
   * The ways to read what lies at an address whose type is not known, the narrowest first. Any
   * thread may call this.
   */
  default List<Point> interpretations(String address) {
    throw new UsageException("Only Modbus registers need guessing. Read this point plainly.");
  }

  /**
   * Encodes a write without sending it. The point is writable and the value is of its type; any
   * further objection is a {@link UsageException}.
   */
  CompletableFuture<PreparedWrite> prepare(Point point, Value value);

  /** Runs a function. An argument that a user typed comes as text, to be read by its type. */
  CompletableFuture<Optional<Value>> call(String function, List<Value> arguments);

  /**
   * Starts feeding {@code sink}, and returns what stops it. A driver whose devices push overrides
   * this.
   */
  default Runnable watch(List<Point> points, Duration every, Sink sink) {
    return Poller.start(loop(), points, plan(points), every, sink)::stop;
  }

  /**
   * Starts feeding {@code sink} with the device's events, each a reading of a point named after it,
   * and returns what stops that. An empty update says that the device is being listened to.
   */
  default Runnable watchEvents(Sink sink) {
    throw new UsageException("This kind of device sends no events. Watch its points instead.");
  }

  /** Its place on a link, if it uses one of core's. */
  default Optional<Station<?, ?>> station() {
    return Optional.empty();
  }

  Statistics statistics();

  void close();
}
