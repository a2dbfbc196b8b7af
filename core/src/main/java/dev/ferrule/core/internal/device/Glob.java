package dev.ferrule.core.internal.device;

import dev.ferrule.core.Point;
import java.util.List;

/** Matches names: {@code *} within a path segment, {@code **} across segments. */
public final class Glob {
  private Glob() {}

  static List<Point> filter(String glob, List<Point> points) {
    return points.stream().filter(point -> matches(glob, point.name())).toList();
  }

  /** Takes time in proportion to the two lengths, however many stars there are. */
  public static boolean matches(String glob, String name) {
    // reached[n]: the glob so far can match the first n characters.
    boolean[] reached = new boolean[name.length() + 1];
    reached[0] = true;
    for (int g = 0; g < glob.length(); g++) {
      char wanted = glob.charAt(g);
      if (wanted == '*') {
        boolean crosses = g > 0 && glob.charAt(g - 1) == '*';
        for (int n = 1; n <= name.length(); n++) {
          reached[n] |= reached[n - 1] && (crosses || name.charAt(n - 1) != '/');
        }
      } else {
        for (int n = name.length(); n > 0; n--) {
          reached[n] = reached[n - 1] && name.charAt(n - 1) == wanted;
        }
        reached[0] = false;
      }
    }
    return reached[name.length()];
  }
}
