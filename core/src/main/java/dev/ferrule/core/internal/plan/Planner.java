package dev.ferrule.core.internal.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Covers spans of one address space with the cheapest requests, never splitting a span. Unless a
 * {@linkplain #requestCost cost} is set, that is the fewest requests and, among those, the fewest
 * units. A planner is immutable.
 *
 * <pre>{@code
 * Planner.upTo(125).maxGap(10).avoiding(holes).plan(spans)
 * }</pre>
 */
public final class Planner {
  /**
   * One read.
   *
   * @param serves the positions, in the planned list, of the spans to take from its reply
   */
  public record Request(Span span, List<Integer> serves) {}

  private static final Comparator<Span> OUTERMOST_FIRST =
      Comparator.comparingInt(Span::start).thenComparingInt(span -> -span.length());

  private final int maxLength;
  private final int maxGap;
  private final int requestCost;

  /** For a request that ends at or after a key, the lowest address at which it may start. */
  private final NavigableMap<Integer, Integer> lowestStarts;

  private Planner(
      int maxLength, int maxGap, int requestCost, NavigableMap<Integer, Integer> lowestStarts) {
    this.maxLength = maxLength;
    this.maxGap = maxGap;
    this.requestCost = requestCost;
    this.lowestStarts = lowestStarts;
  }

  /** A planner of requests that are at most {@code maxLength} units long. */
  public static Planner upTo(int maxLength) {
    return new Planner(maxLength, Integer.MAX_VALUE, Integer.MAX_VALUE, new TreeMap<>());
  }

  /** Reads across at most this many unwanted units in a row. */
  public Planner maxGap(int units) {
    return new Planner(maxLength, units, requestCost, lowestStarts);
  }

  /** Takes a request to be as dear as reading this many more units, as on a slow line. */
  public Planner requestCost(int units) {
    return new Planner(maxLength, maxGap, units, lowestStarts);
  }

  /**
   * Never merges spans into a request that holds the whole of one of these. So an obstacle of one
   * unit is an address that is never bridged, and one of two is a border that is never crossed.
   */
  public Planner avoiding(Collection<Span> obstacles) {
    NavigableMap<Integer, Integer> starts = new TreeMap<>(lowestStarts);
    obstacles.forEach(obstacle -> starts.merge(obstacle.end(), obstacle.start() + 1, Math::max));
    int highest = 0;
    for (Map.Entry<Integer, Integer> entry : starts.entrySet()) {
      highest = Math.max(highest, entry.getValue());
      entry.setValue(highest);
    }
    return new Planner(maxLength, maxGap, requestCost, starts);
  }

  /**
   * Returns the requests in address order. Spans may overlap, nest and repeat; each is served by
   * exactly one request, and equal spans by the same.
   *
   * @throws IllegalArgumentException if a span is longer than a request
   */
  public List<Request> plan(List<Span> spans) {
    List<Request> singles = outermost(spans);
    int[] firstOfLast = cheapestCuts(singles.stream().map(Request::span).toList());
    Deque<Request> requests = new ArrayDeque<>();
    for (int end = singles.size(); end > 0; end = firstOfLast[end - 1]) {
      requests.addFirst(merge(singles.subList(firstOfLast[end - 1], end)));
    }
    return List.copyOf(requests);
  }

  /** A request for each span that lies in no other. Both their starts and their ends ascend. */
  private List<Request> outermost(List<Span> spans) {
    List<Integer> order =
        IntStream.range(0, spans.size())
            .boxed()
            .sorted(Comparator.comparing(spans::get, OUTERMOST_FIRST))
            .toList();
    List<Request> singles = new ArrayList<>();
    for (int position : order) {
      Span span = spans.get(position);
      if (span.length() > maxLength) {
        throw new IllegalArgumentException(span + " does not fit a request of " + maxLength);
      }
      if (singles.isEmpty() || !singles.get(singles.size() - 1).span().contains(span)) {
        singles.add(new Request(span, new ArrayList<>()));
      }
      singles.get(singles.size() - 1).serves().add(position);
    }
    return singles;
  }

  /** For each span, where the last request starts in the cheapest plan that ends with that span. */
  private int[] cheapestCuts(List<Span> spans) {
    // A plan costs what the spans before its last request cost, plus that request's end, minus its
    // start. Only the end depends on the present span, so the best start is the cheapest of those
    // in reach: the minimum of a sliding window.
    record Start(int position, int address, long cost) {}
    Deque<Start> window = new ArrayDeque<>();
    int[] firstOfLast = new int[spans.size()];
    long costSoFar = 0;
    for (int i = 0; i < spans.size(); i++) {
      Span span = spans.get(i);
      if (i > 0 && span.start() - spans.get(i - 1).end() > maxGap) {
        window.clear();
      }
      int lowest = lowestStart(span.end());
      while (!window.isEmpty() && window.getFirst().address() < lowest) {
        window.removeFirst();
      }
      Start here = new Start(i, span.start(), costSoFar - span.start());
      while (!window.isEmpty() && window.getLast().cost() >= here.cost()) {
        window.removeLast();
      }
      window.addLast(here);
      firstOfLast[i] = window.getFirst().position();
      costSoFar = window.getFirst().cost() + span.end() + requestCost;
    }
    return firstOfLast;
  }

  private int lowestStart(int end) {
    Map.Entry<Integer, Integer> obstacle = lowestStarts.floorEntry(end);
    return Math.max(end - maxLength, obstacle == null ? 0 : obstacle.getValue());
  }

  private static Request merge(List<Request> run) {
    int start = run.get(0).span().start();
    int end = run.get(run.size() - 1).span().end();
    return new Request(
        new Span(start, end - start),
        run.stream().flatMap(request -> request.serves().stream()).toList());
  }
}
