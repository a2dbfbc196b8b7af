package dev.ferrule.df1.internal.client;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.plan.Batch;
import dev.ferrule.core.internal.plan.Planner;
import dev.ferrule.core.internal.plan.Span;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.df1.Df1Exception;
import dev.ferrule.df1.internal.Address;
import dev.ferrule.df1.internal.DataFile;
import dev.ferrule.df1.internal.FileType;
import dev.ferrule.df1.internal.Statuses;
import dev.ferrule.df1.internal.Words;
import dev.ferrule.tables.internal.Tag;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads points in the fewest requests, each of whole elements of one file. */
final class FilePoll implements Poll {
  /** Words that may share a request: a file's, or only one slot's or one unprotected address's. */
  private record Area(DataFile file, int part) {}

  /** Words of one point: all of them, or as many of a long list as one request takes. */
  private record Piece(int point, Span words) {}

  /** A piece's bytes, or why there are none. */
  private record Fetched(
      Piece piece, Instant time, byte[] bytes, @Nullable DeviceException failure) {}

  private final Node node;
  private final List<Tag<Address>> tags;
  private final List<Batch<Piece, Fetched>> batches = new ArrayList<>();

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
    int elementWords = alignmentOf(file);
    // A request takes at least one element. A string is longer than the usual limit, but processors
    // that have strings accept that.
    int limit = Math.max(1, maxBytes / 2 / elementWords) * elementWords;
    List<Piece> pieces = new ArrayList<>();
    for (int point : points) {
      Span words = wordsOf(tags.get(point).address());
      Span whole = aligned(words, elementWords);
      if (whole.length() <= limit) {
        pieces.add(new Piece(point, words));
      } else {
        for (int start = whole.start(); start < whole.end(); start += elementWords) {
          int end = Math.min(start + elementWords, words.end());
          pieces.add(new Piece(point, between(Math.max(start, words.start()), end)));
        }
      }
    }
    List<Span> spans = pieces.stream().map(piece -> aligned(piece.words, elementWords)).toList();
    for (Planner.Request planned : Planner.upTo(limit).plan(spans)) {
      List<Piece> served = onePerPoint(planned.serves().stream().map(pieces::get));
      batches.add(new Batch<>(node.loop(), new FileReader(node, file), served));
    }
  }

  /** Joins the pieces of each point, so that halving a refused read never takes a list apart. */
  private static List<Piece> onePerPoint(Stream<Piece> pieces) {
    Map<Integer, Piece> byPoint = new LinkedHashMap<>();
    pieces.forEach(
        piece ->
            byPoint.merge(
                piece.point,
                piece,
                (one, other) -> new Piece(one.point, covering(List.of(one, other)))));
    return List.copyOf(byPoint.values());
  }

  @Override
  public CompletableFuture<List<Reading>> read() {
    return Batch.readAll(batches).thenApply(this::readings);
  }

  private List<Reading> readings(List<Fetched> all) {
    Map<Integer, List<Fetched>> byPoint =
        all.stream().collect(Collectors.groupingBy(fetched -> fetched.piece.point));
    return IntStream.range(0, tags.size())
        .mapToObj(point -> reading(tags.get(point), requireNonNull(byPoint.get(point))))
        .toList();
  }

  private static Reading reading(Tag<Address> tag, List<Fetched> parts) {
    Address address = tag.address();
    Instant time = parts.get(0).time;
    ByteBuffer bytes = ByteBuffer.allocate(2 * wordsOf(address).length());
    for (Fetched part : parts) {
      if (part.failure != null) {
        return Poller.failed(tag.point(), part.time, part.failure);
      }
      bytes.put(2 * (part.piece.words.start() - address.word()), part.bytes);
    }
    try {
      return Reading.good(
          tag.point(), time, tag.fromRaw(Words.decode(address, bytes.array(), address.word())));
    } catch (DeviceException e) {
      return Poller.failed(tag.point(), time, e);
    }
  }

  /** Reads cover whole elements, except in I/O files, whose slots differ in length. */
  private static int alignmentOf(DataFile file) {
    return file.type().hasSlots() ? 1 : file.type().elementWords();
  }

  private static Span wordsOf(Address address) {
    return between(address.word(), address.endWord());
  }

  private static Span aligned(Span words, int elementWords) {
    return between(
        words.start() / elementWords * elementWords,
        (words.end() + elementWords - 1) / elementWords * elementWords);
  }

  private static Span between(int start, int end) {
    return new Span(start, end - start);
  }

  private static Span covering(List<Piece> pieces) {
    return between(
        pieces.stream().mapToInt(piece -> piece.words.start()).min().orElseThrow(),
        pieces.stream().mapToInt(piece -> piece.words.end()).max().orElseThrow());
  }

  private record FileReader(Node node, DataFile file) implements Batch.Reader<Piece, Fetched> {
    @Override
    public CompletableFuture<List<Fetched>> read(List<Piece> pieces) {
      Span needed = covering(pieces);
      Span whole = aligned(needed, alignmentOf(file));
      // A read starts at a sub-element, such as T4:0.ACC, only if it stays within that element.
      // Processors differ in what they return beyond it.
      Span words = file.type().isStruct() && whole.length() == alignmentOf(file) ? needed : whole;
      return node.read(file, words.start(), words.length())
          .thenApply(
              data -> pieces.stream().map(piece -> cut(piece, data, words.start())).toList());
    }

    @Override
    public boolean mayBeOnePartsFault(DeviceException failure) {
      return failure instanceof Df1Exception refusal
          && Statuses.mayMeanBadAddress(refusal.code(), refusal.extendedCode());
    }

    @Override
    public Fetched failed(Piece piece, DeviceException failure) {
      return new Fetched(piece, node.loop().now(), new byte[0], failure);
    }

    private Fetched cut(Piece piece, byte[] data, int firstWord) {
      int from = 2 * (piece.words.start() - firstWord);
      return new Fetched(
          piece,
          node.loop().now(),
          Arrays.copyOfRange(data, from, from + 2 * piece.words.length()),
          null);
    }
  }
}
