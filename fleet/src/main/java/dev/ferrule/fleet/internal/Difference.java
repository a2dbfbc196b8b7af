package dev.ferrule.fleet.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/** The names of what a reload added, changed and removed. */
public record Difference(List<String> added, List<String> changed, List<String> removed) {
  /** Compares by name, and keeps the maps' order. */
  public static <T> Difference between(
      Map<String, T> before, Map<String, T> after, BiPredicate<T, T> same) {
    List<String> added = new ArrayList<>();
    List<String> changed = new ArrayList<>();
    after.forEach(
        (name, now) -> {
          T old = before.get(name);
          if (old == null) {
            added.add(name);
          } else if (!same.test(old, now)) {
            changed.add(name);
          }
        });
    return new Difference(
        added, changed, before.keySet().stream().filter(name -> !after.containsKey(name)).toList());
  }

  public boolean isEmpty() {
    return added.isEmpty() && changed.isEmpty() && removed.isEmpty();
  }
}
