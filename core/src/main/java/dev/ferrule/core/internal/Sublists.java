package dev.ferrule.core.internal;

import java.util.ArrayList;
import java.util.List;

/** Cuts a list into as many parts as a protocol's limit on one request calls for. */
public final class Sublists {
  private Sublists() {}

  /** Views of {@code size} items each, in order. The last may be shorter. */
  public static <T> List<List<T>> of(List<T> items, int size) {
    List<List<T>> parts = new ArrayList<>();
    for (int start = 0; start < items.size(); start += size) {
      parts.add(items.subList(start, Math.min(items.size(), start + size)));
    }
    return parts;
  }
}
