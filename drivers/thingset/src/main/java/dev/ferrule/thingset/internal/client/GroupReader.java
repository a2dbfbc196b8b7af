package dev.ferrule.thingset.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.plan.Batch;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.frames.Data;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Reads children of one group in one request. One object that is refused or printed wrongly makes
 * the whole response fail.
 *
 * @param isRecords whether it is given records, which are read alone and a row at a time
 */
record GroupReader(Loop loop, Dialect dialect, boolean isRecords)
    implements Batch.Reader<Point, Reading> {
  /**
   * Firmware takes requests of up to 50 JSON tokens and 512 bytes. These leave room for the path.
   */
  private static final int MAX_NAMES = 40;

  private static final int MAX_NAME_BYTES = 360;
  private static final int PUNCTUATION_BYTES = 3;
  private static final int MAX_RECORDS = 10_000;

  /** Cuts what has names into as few lists as firmware takes in one request each. */
  static <T> List<List<T>> portions(List<T> named, Function<T, String> name) {
    List<List<T>> portions = new ArrayList<>();
    int start = 0;
    int bytes = 0;
    for (int i = 0; i < named.size(); i++) {
      int size = name.apply(named.get(i)).length() + PUNCTUATION_BYTES;
      if (i > start && (i - start == MAX_NAMES || bytes + size > MAX_NAME_BYTES)) {
        portions.add(named.subList(start, i));
        start = i;
        bytes = 0;
      }
      bytes += size;
    }
    if (start < named.size()) {
      portions.add(named.subList(start, named.size()));
    }
    return portions;
  }

  @Override
  public CompletableFuture<List<Reading>> read(List<Point> points) {
    return Futures.attempt(() -> values(points))
        .thenApply(values -> readings(points, values))
        .exceptionallyCompose(failure -> failedFuture(asRefusal(failure)));
  }

  @Override
  public boolean mayBeOnePartsFault(DeviceException failure) {
    return failure.quality() != Quality.UNREACHABLE && !Status.BUSY.caused(failure);
  }

  @Override
  public Reading failed(Point point, DeviceException failure) {
    return Poller.failed(point, loop.now(), failure);
  }

  private List<Reading> readings(List<Point> points, List<Data> values) {
    return IntStream.range(0, points.size())
        .mapToObj(i -> Values.reading(points.get(i), loop.now(), values.get(i)))
        .toList();
  }

  /** A name that this device's version cannot ask for fails its own reading, and not the poll. */
  private static Throwable asRefusal(Throwable failure) {
    return Futures.cause(failure) instanceof UsageException misnamed
        ? new DeviceException(Quality.REJECTED, String.valueOf(misnamed.getMessage()))
        : failure;
  }

  private CompletableFuture<List<Data>> values(List<Point> points) {
    String first = points.get(0).name();
    if (points.size() > 1) {
      return dialect.fetch(
          Names.parent(first), points.stream().map(point -> Names.leaf(point.name())).toList());
    }
    return dialect
        .get(first)
        .thenCompose(value -> isRecords ? rows(first, value) : completedFuture(value))
        .thenApply(List::of);
  }

  /** A device gives the count of its records, or else all of them at once. */
  private CompletableFuture<Data> rows(String path, Data answer) {
    if (answer instanceof Data.Items) {
      return completedFuture(answer);
    }
    int count = answer.asIndex().orElseThrow(() -> Exchange.unexpected(answer, "a count"));
    if (count > MAX_RECORDS) {
      throw new DeviceException(
          Quality.INVALID,
          "It has %s records, and the limit is %s. Name single ones, such as %s/0."
              .formatted(count, MAX_RECORDS, path));
    }
    return Futures.inOrder(
            IntStream.range(0, count).boxed().toList(), row -> dialect.get(path + "/" + row))
        .thenApply(Data.Items::new);
  }
}
