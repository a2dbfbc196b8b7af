package dev.ferrule.thingset.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.frames.Data;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Children of one group that are read in one request. One object that is refused or printed wrongly
 * spoils the whole response, so a batch that fails is halved until that object stands alone.
 */
final class Batch {
  /** Firmware takes 50 JSON tokens and 512 bytes. */
  private static final int MAX_NAMES = 40;

  private static final int MAX_NAME_BYTES = 360;
  private static final int PUNCTUATION_BYTES = 3;
  private static final int MAX_RECORDS = 10_000;
  private static final long STAYS_HALVED = Duration.ofMinutes(5).toNanos();

  private final Loop loop;
  private final Dialect dialect;
  private final List<Point> points;
  private final boolean isRecords;
  private List<Batch> halves = List.of();
  private long halvedAt;

  Batch(Loop loop, Dialect dialect, List<Point> points, boolean isRecords) {
    this.loop = loop;
    this.dialect = dialect;
    this.points = points;
    this.isRecords = isRecords;
  }

  /** Cuts names into as few lists as firmware takes in one request each. */
  static List<List<String>> portions(List<String> names) {
    List<List<String>> portions = new ArrayList<>();
    int start = 0;
    int bytes = 0;
    for (int i = 0; i < names.size(); i++) {
      int size = names.get(i).length() + PUNCTUATION_BYTES;
      if (i > start && (i - start == MAX_NAMES || bytes + size > MAX_NAME_BYTES)) {
        portions.add(names.subList(start, i));
        start = i;
        bytes = 0;
      }
      bytes += size;
    }
    if (start < names.size()) {
      portions.add(names.subList(start, names.size()));
    }
    return portions;
  }

  static CompletableFuture<List<Reading>> readAll(List<Batch> batches) {
    return Futures.all(batches.stream().map(Batch::read).toList())
        .thenApply(lists -> lists.stream().flatMap(List::stream).toList());
  }

  private CompletableFuture<List<Reading>> read() {
    if (!halves.isEmpty() && loop.nanoTime() - halvedAt < STAYS_HALVED) {
      return readAll(halves);
    }
    return Futures.attempt(this::values)
        .thenApply(
            values ->
                IntStream.range(0, points.size())
                    .mapToObj(i -> Values.reading(points.get(i), loop.now(), values.get(i)))
                    .toList())
        .exceptionallyCompose(this::failed);
  }

  private CompletableFuture<List<Data>> values() {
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
    int count =
        answer
            .asIndex()
            .filter(rows -> rows <= MAX_RECORDS)
            .orElseThrow(() -> Exchange.unexpected(answer, "a count of up to " + MAX_RECORDS));
    return Futures.inOrder(
            IntStream.range(0, count).boxed().toList(), row -> dialect.get(path + "/" + row))
        .thenApply(Data.Items::new);
  }

  private CompletableFuture<List<Reading>> failed(Throwable failure) {
    DeviceException cause =
        Futures.cause(failure) instanceof UsageException misnamed
            ? new DeviceException(Quality.REJECTED, String.valueOf(misnamed.getMessage()))
            : Futures.deviceFailure(failure);
    if (points.size() == 1 || cause.quality() == Quality.UNREACHABLE || Status.BUSY.caused(cause)) {
      return completedFuture(Poller.failed(points, loop.now(), cause));
    }
    int middle = points.size() / 2;
    halves =
        Stream.of(points.subList(0, middle), points.subList(middle, points.size()))
            .map(half -> new Batch(loop, dialect, half, false))
            .toList();
    halvedAt = loop.nanoTime();
    return readAll(halves);
  }
}
