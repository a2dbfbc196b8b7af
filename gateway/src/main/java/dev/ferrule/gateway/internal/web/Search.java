package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.Point;
import dev.ferrule.core.UsageException;
import dev.ferrule.fleet.internal.FleetDevice;
import io.javalin.http.Context;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.stream.Stream;

/**
 * Words that must all occur, in any case, in a point's {@code DEVICE/POINT} or description. A word
 * may also be the start of its device's host or serial port.
 */
final class Search {
  private static final int MAX_WORDS = 16;

  /**
   * Caches a search: the web page repeats it every second, and a large fleet has half a million
   * points.
   */
  static final class Recent {
    private final Map<String, Search> searches = new LeastRecentlyUsed<>(8);

    synchronized Search of(Context request) {
      return searches.computeIfAbsent(
          Objects.requireNonNullElse(request.queryParam("search"), ""), Search::new);
    }
  }

  private record Count(long revision, int points) {}

  private record Matches(List<String> words, List<Point> all, List<Point> found) {}

  private final List<String> words;
  private final Map<FleetDevice, Count> counts = new WeakHashMap<>();
  private Matches last = new Matches(List.of(), List.of(), List.of());

  private Search(String text) {
    words = Stream.of(lower(text).split("\\s+")).filter(word -> !word.isEmpty()).toList();
    if (words.size() > MAX_WORDS) {
      throw new UsageException("Search for " + MAX_WORDS + " words at most.");
    }
  }

  /** Whether the device itself matches, or one of its points. */
  boolean finds(FleetDevice device) {
    return wordsLeftBy(device).isEmpty() || count(device) > 0;
  }

  synchronized int count(FleetDevice device) {
    long revision = device.revision();
    Count count = counts.get(device);
    if (count == null || count.revision != revision) {
      count = new Count(revision, points(device).size());
      counts.put(device, count);
    }
    return count.points;
  }

  synchronized List<Point> points(FleetDevice device) {
    List<String> left = wordsLeftBy(device);
    List<Point> all = device.points();
    // Neighbouring devices mostly have the same points, so reuse the last one's result.
    if (!last.words.equals(left) || !last.all.equals(all)) {
      last = new Matches(left, all, all.stream().filter(point -> hasAll(point, left)).toList());
    }
    return last.found;
  }

  private List<String> wordsLeftBy(FleetDevice device) {
    String name = lower(device.name());
    String line = device.plan().map(plan -> lower(plan.line())).orElse("");
    // Without a dot or a slash, a word such as "1" would match every address.
    return words.stream()
        .map(word -> word.startsWith(name + "/") ? word.substring(name.length() + 1) : word)
        .filter(word -> !name.contains(word))
        .filter(word -> !(line.startsWith(word) && (word.contains(".") || word.contains("/"))))
        .toList();
  }

  private static boolean hasAll(Point point, List<String> words) {
    String text = lower(point.name() + " " + point.description());
    return words.stream().allMatch(text::contains);
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
