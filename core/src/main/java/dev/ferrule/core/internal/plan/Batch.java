package dev.ferrule.core.internal.plan;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Parts that are read in one request. A device refuses the whole request for one bad part, so a
 * batch that fails is halved until the bad parts stand alone. The halves are kept for later reads.
 *
 * @param <P> a part
 * @param <R> what comes of one
 */
public final class Batch<P, R> {
  /** After this the whole is tried again, since the device may have changed. */
  public static final Duration STAYS_HALVED = Duration.ofMinutes(5);

  /** A protocol's way to read parts. */
  public interface Reader<P, R> {
    /** Makes one request, and gives a result for each part. */
    CompletableFuture<List<R>> read(List<P> parts);

    /** Whether one bad part could have caused this failure, so that halving may help. */
    boolean mayBeOnePartsFault(DeviceException failure);

    R failed(P part, DeviceException failure);
  }

  private final Loop loop;
  private final Reader<P, R> reader;
  private final List<P> parts;
  private List<Batch<P, R>> halves = List.of();
  private long halvedAt;

  public Batch(Loop loop, Reader<P, R> reader, List<P> parts) {
    this.loop = loop;
    this.reader = reader;
    this.parts = parts;
  }

  /** Gives a result for each part, in order. Calls may overlap. */
  public static <P, R> CompletableFuture<List<R>> readAll(List<Batch<P, R>> batches) {
    return Futures.all(batches.stream().map(Batch::read).toList())
        .thenApply(lists -> lists.stream().flatMap(List::stream).toList());
  }

  private CompletableFuture<List<R>> read() {
    if (!halves.isEmpty() && loop.nanoTime() - halvedAt < STAYS_HALVED.toNanos()) {
      return readAll(halves);
    }
    return reader
        .read(parts)
        .exceptionallyCompose(failure -> recover(Futures.deviceFailure(failure)));
  }

  private CompletableFuture<List<R>> recover(DeviceException failure) {
    if (parts.size() == 1 || !reader.mayBeOnePartsFault(failure)) {
      return completedFuture(parts.stream().map(part -> reader.failed(part, failure)).toList());
    }
    int middle = parts.size() / 2;
    halves =
        List.of(
            new Batch<>(loop, reader, parts.subList(0, middle)),
            new Batch<>(loop, reader, parts.subList(middle, parts.size())));
    halvedAt = loop.nanoTime();
    return readAll(halves);
  }
}
