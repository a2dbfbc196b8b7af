package dev.ferrule.df1.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.plan.Planner;
import dev.ferrule.core.internal.plan.Span;
import dev.ferrule.core.spi.Poll;
import dev.ferrule.df1.Df1Exception;
import dev.ferrule.df1.internal.Address;
import dev.ferrule.df1.internal.DataFile;
import dev.ferrule.df1.internal.FileType;
import dev.ferrule.df1.internal.Statuses;
import dev.ferrule.df1.internal.Words;
import dev.ferrule.tables.Tag;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads points in the fewest requests, each of whole elements of one file. A merged request that is
 * refused, as when it runs past its file's end, is halved until the points at fault stand alone.
 */
final class FilePoll implements Poll {
  /** How long a refused request stays halved. The program, and its files, may change. */
  private static final long HALVED_NANOS = Duration.ofMinutes(5).toNanos();

  /** Words that may share a request: a file's, or only one slot's or one unprotected address's. */
  private record Area(DataFile file, int part) {}

  /** Words of one point: all of them, or one element of a list that is too long for a request. */
  private record Piece(int point, Span words) {}

  private final Node node;
  private final List<Tag<Address>> tags;
  private final List<Request> requests = new ArrayList<>();

  FilePoll(Node node, List<Tag<Address>> tags, int maxBytes) {
    this.node = node;
    this.tags = tags;
    Map<Area, List<Integer>> areas = new LinkedHashMap<>();
    for (int i = 0; i < tags.size(); i++) {
      areas.computeIfAbsent(areaOf(tags.get(i).address()), area -> new ArrayList<>()).add(i);
    }
    areas.forEach((area, points) -> plan(area.file(), points, maxBytes));
  }

  private static Area areaOf(Address address) {
    FileType type = address.file().type();
    boolean apart = type.hasSlots() || type == FileType.UNPROTECTED;
    return new Area(address.file(), apart ? address.word() / type.elementWords() : 0);
  }

  private void plan(DataFile file, List<Integer> points, int maxBytes) {
    int unit = unitOf(file);
    // A string is longer than the usual limit, but processors that have strings take it.
    int limit = Math.max(1, maxBytes / 2 / unit) * unit;
    List<Piece> pieces = new ArrayList<>();
    for (int point : points) {
      Span words = wordsOf(tags.get(point).address());
      Span whole = widened(words, unit);
      if (whole.length() <= limit) {
        pieces.add(new Piece(point, words));
      } else {
        IntStream.iterate(whole.start(), start -> start < whole.end(), start -> start + unit)
            .forEach(
                start ->
                    pieces.add(
                        new Piece(
                            point,
                            between(
                                Math.max(start, words.start()),
                                Math.min(start + unit, words.end())))));
      }
    }
    for (Planner.Request planned :
        Planner.upTo(limit)
            .plan(pieces.stream().map(piece -> widened(piece.words, unit)).toList())) {
      requests.add(new Request(file, planned.serves().stream().map(pieces::get).toList()));
    }
  }

  @Override
  public CompletableFuture<List<Reading>> read() {
    Results results = new Results();
    return Futures.all(requests.stream().map(request -> request.run(results)).toList())
        .thenApply(done -> results.readings());
  }

  private static int unitOf(DataFile file) {
    return file.type().hasSlots() ? 1 : file.type().elementWords();
  }

  private static Span wordsOf(Address address) {
    return between(address.word(), address.endWord());
  }

  private static Span widened(Span words, int unit) {
    return between(words.start() / unit * unit, (words.end() + unit - 1) / unit * unit);
  }

  private static Span between(int start, int end) {
    return new Span(start, end - start);
  }

  private final class Request {
    private final DataFile file;
    private final List<Piece> pieces;
    private final Span words;
    private List<Request> halves = List.of();
    private long halvedUntil;

    Request(DataFile file, List<Piece> pieces) {
      this.file = file;
      this.pieces = pieces;
      Span needed =
          between(
              pieces.stream().mapToInt(piece -> piece.words.start()).min().orElseThrow(),
              pieces.stream().mapToInt(piece -> piece.words.end()).max().orElseThrow());
      Span whole = widened(needed, unitOf(file));
      // Processors differ in what follows a sub-element, so only a read within one element starts
      // at one.
      this.words = file.type().isStruct() && whole.length() == unitOf(file) ? needed : whole;
    }

    CompletableFuture<?> run(Results results) {
      if (node.loop().nanoTime() < halvedUntil) {
        return runHalves(results);
      }
      return node.send(Command.read(file, words.start(), words.length()))
          .thenAccept(data -> pieces.forEach(piece -> results.store(piece, data, words.start())))
          .exceptionallyCompose(
              failure -> recover(Futures.deviceFailure(failure), results).thenAccept(done -> {}));
    }

    private CompletableFuture<?> recover(DeviceException failure, Results results) {
      List<Integer> points = pieces.stream().map(Piece::point).distinct().toList();
      boolean aboutAddress =
          failure instanceof Df1Exception refusal
              && Statuses.mayMeanBadAddress(refusal.status(), refusal.extendedStatus());
      if (!aboutAddress || points.size() == 1) {
        points.forEach(point -> results.failures.putIfAbsent(point, failure));
        return completedFuture(failure);
      }
      Set<Integer> firstHalf = Set.copyOf(points.subList(0, points.size() / 2));
      halves =
          pieces.stream()
              .collect(Collectors.partitioningBy(piece -> !firstHalf.contains(piece.point)))
              .values()
              .stream()
              .map(half -> new Request(file, half))
              .toList();
      halvedUntil = node.loop().nanoTime() + HALVED_NANOS;
      return runHalves(results);
    }

    private CompletableFuture<?> runHalves(Results results) {
      return CompletableFuture.allOf(
          halves.stream().map(half -> half.run(results)).toArray(CompletableFuture<?>[]::new));
    }
  }

  /** What one poll has gathered. Each poll has its own, so that polls may overlap. */
  private final class Results {
    private final byte[][] bytes =
        tags.stream()
            .map(tag -> new byte[2 * wordsOf(tag.address()).length()])
            .toArray(byte[][]::new);
    private final Map<Integer, Instant> times = new HashMap<>();
    private final Map<Integer, DeviceException> failures = new HashMap<>();

    void store(Piece piece, byte[] data, int firstWord) {
      int offset = piece.words.start() - tags.get(piece.point).address().word();
      System.arraycopy(
          data,
          2 * (piece.words.start() - firstWord),
          bytes[piece.point],
          2 * offset,
          2 * piece.words.length());
      times.putIfAbsent(piece.point, node.loop().now());
    }

    List<Reading> readings() {
      return IntStream.range(0, tags.size()).mapToObj(this::reading).toList();
    }

    private Reading reading(int point) {
      Tag<Address> tag = tags.get(point);
      Instant time = times.getOrDefault(point, node.loop().now());
      DeviceException failure = failures.get(point);
      if (failure != null) {
        return Poller.failed(tag.point(), time, failure);
      }
      try {
        return Reading.good(
            tag.point(),
            time,
            tag.fromRaw(Words.decode(tag.address(), bytes[point], tag.address().word())));
      } catch (DeviceException e) {
        return Poller.failed(tag.point(), time, e);
      }
    }
  }
}
