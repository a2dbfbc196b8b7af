package dev.ferrule.core.internal;

import java.util.List;
import java.util.function.Predicate;

/** Binary search by a condition, where the JDK's needs an element to compare with. */
public final class BinarySearch {
  private BinarySearch() {}

  /** The index from which on all elements meet the condition; the size if none does. */
  public static <T> int first(List<T> sorted, Predicate<T> condition) {
    int low = 0;
    int high = sorted.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (condition.test(sorted.get(middle))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
