package dev.ferrule.mspec.internal.syntax;

import static java.util.stream.Collectors.joining;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A file's comments, looked up by what they stand above or beside. */
final class Comments {
  private final String text;
  private final NavigableMap<Integer, Integer> endByStart = new TreeMap<>();

  Comments(String text) {
    this.text = text;
  }

  void add(int start, int end) {
    endByStart.put(start, end);
  }

  /** The comment lines directly above a bracket, then any that follows it on its line. */
  String describing(Item.Group group) {
    Deque<String> parts = new ArrayDeque<>();
    int below = group.at().offset();
    for (Map.Entry<Integer, Integer> above = endByStart.lowerEntry(below);
        above != null && isGap(above.getValue(), below, 1) && startsLine(above.getKey());
        above = endByStart.lowerEntry(below)) {
      parts.addFirst(content(above));
      below = above.getKey();
    }
    int after = group.end().offset() + 1;
    Map.Entry<Integer, Integer> beside = endByStart.ceilingEntry(after);
    if (beside != null && isGap(after, beside.getKey(), 0)) {
      parts.addLast(content(beside));
    }
    return String.join("\n", parts).strip();
  }

  private boolean isGap(int from, int to, int lineBreaks) {
    int seen = 0;
    for (int i = from; i < to; i++) {
      char c = text.charAt(i);
      if (!Character.isWhitespace(c) || (c == '\n' && ++seen > lineBreaks)) {
        return false;
      }
    }
    return true;
  }

  private boolean startsLine(int offset) {
    int before = offset - 1;
    while (before >= 0 && (text.charAt(before) == ' ' || text.charAt(before) == '\t')) {
      before--;
    }
    return before < 0 || text.charAt(before) == '\n';
  }

  private String content(Map.Entry<Integer, Integer> comment) {
    boolean block = text.startsWith("/*", comment.getKey());
    return text.substring(comment.getKey() + 2, comment.getValue() - (block ? 2 : 0))
        .lines()
        .map(line -> line.replaceFirst(block ? "^\\s*\\*+" : "^/+", "").strip())
        .collect(joining("\n"));
  }
}
