package dev.ferrule.core;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * A device whose values have names and types. It is thread-safe, and reconnects by itself.
 *
 * <p>Every call ends within a time set by the URI's {@code timeout} and {@code retries}. Futures
 * complete on an I/O thread that other devices share, so their callbacks must not block; a blocking
 * call of Ferrule's there throws {@link IllegalStateException}.
 *
 * <p>Only Ferrule implements this interface, and later releases may add methods to it.
 */
public interface Device extends AutoCloseable {
  /**
   * The points in the device's or schema's order, without system fields.
   *
   * @throws DeviceException if the device has to be asked and cannot be
   */
  List<Point> points();

  CompletableFuture<List<Point>> pointsAsync();

  /**
   * Finds a point by its exact name, else as an address, else as an expression.
   *
   * @throws UsageException if it is none of these
   */
  Point point(String name);

  CompletableFuture<Point> pointAsync(String name);

  /**
   * Finds points as {@link #point} does, or else by glob: {@code *} matches within a path segment
   * and {@code **} across segments.
   *
   * @throws UsageException if one of them matches nothing
   */
  List<Point> select(String... namesOrGlobs);

  CompletableFuture<List<Point>> selectAsync(String... namesOrGlobs);

  /** Reads one point by name. A failure is reported in the reading. */
  Reading read(String name);

  CompletableFuture<Reading> readAsync(String name);

  /** Reads points in the fewest requests. Readings come in the order asked, and fail one by one. */
  List<Reading> read(List<Point> points);

  CompletableFuture<List<Reading>> readAsync(List<Point> points);

  /**
   * Writes one point by name, once. The value is anything that {@link Value#from} takes.
   *
   * @throws UsageException if the point is read-only or the value does not fit; nothing was sent
   * @throws WriteException if the write failed; its outcome says whether it may have happened
   */
  void write(String name, Object value);

  CompletableFuture<WriteResult> writeAsync(String name, Object value);

  /**
   * Checks all writes and, if all are valid, sends them in order, stopping at the first that fails.
   * Failures are reported in the results.
   */
  List<WriteResult> write(List<Write> writes, WriteOptions options);

  CompletableFuture<List<WriteResult>> writeAsync(List<Write> writes, WriteOptions options);

  /**
   * Reports the points at a fixed rate, or as the device pushes them, until closed. It outlives a
   * lost connection, reporting the points as unreachable meanwhile. The listener may block: it is
   * called by one thread at a time, never an I/O thread, and polls are skipped while it is busy.
   */
  Subscription watch(List<Point> points, Duration every, Consumer<List<Reading>> listener);

  /**
   * Runs one of the device's functions, such as {@code identify}, and returns any result.
   *
   * @throws UsageException if there is no such function, or the arguments do not fit
   */
  Optional<Value> call(String function, Object... arguments);

  CompletableFuture<Optional<Value>> callAsync(String function, Object... arguments);

  Statistics statistics();

  /** Ends all watches, fails the calls that are pending, and lets go of the connection. */
  @Override
  void close();
}
