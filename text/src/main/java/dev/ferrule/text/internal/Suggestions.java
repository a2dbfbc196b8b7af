package dev.ferrule.text.internal;

import java.util.Locale;
import java.util.Optional;

/** Finds what a person probably meant to type. */
public final class Suggestions {
  private static final int MAX_COMPARED_LENGTH = 200;

  private Suggestions() {}

  /** {@code " Did you mean 'x'?"}, to end a message with, or nothing if no name is close. */
  public static String didYouMean(String typed, Iterable<String> known) {
    return nearest(typed, known).map(name -> " Did you mean '" + name + "'?").orElse("");
  }

  /** The closest known name. A path also matches by its last segment, and a name by its start. */
  public static Optional<String> nearest(String typed, Iterable<String> known) {
    if (typed.isEmpty() || typed.length() > MAX_COMPARED_LENGTH) {
      return Optional.empty();
    }
    String wanted = typed.toLowerCase(Locale.ROOT);
    int tolerated = Math.max(1, (wanted.length() + 1) / 3);
    int bestDistance = tolerated + 1;
    String best = null;
    for (String name : known) {
      String candidate = name.toLowerCase(Locale.ROOT);
      String leaf = candidate.substring(candidate.lastIndexOf('/') + 1);
      int distance = distance(wanted, leaf, bestDistance - 1);
      if (leaf.length() < candidate.length()) {
        distance = Math.min(distance, distance(wanted, candidate, bestDistance - 1));
      }
      if (wanted.length() >= 3 && (candidate.startsWith(wanted) || leaf.startsWith(wanted))) {
        distance = Math.min(distance, tolerated);
      }
      if (distance < bestDistance) {
        bestDistance = distance;
        best = name;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Edits between two words, a swap of neighbours being one; inexact above {@code limit}. */
  private static int distance(String a, String b, int limit) {
    if (Math.abs(a.length() - b.length()) > limit) {
      return limit + 1;
    }
    int[][] edits = new int[a.length() + 1][];
    for (int i = 0; i <= a.length(); i++) {
      edits[i] = new int[b.length() + 1];
      int fewest = i;
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replaced, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
        fewest = Math.min(fewest, edits[i][j]);
      }
      if (fewest > limit) {
        return fewest;
      }
    }
    return edits[a.length()][b.length()];
  }
}
