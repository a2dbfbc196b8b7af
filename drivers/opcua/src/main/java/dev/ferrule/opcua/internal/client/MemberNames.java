package dev.ferrule.opcua.internal.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Names for the members of a struct, where two of one name would overwrite each other. */
final class MemberNames {
  private MemberNames() {}

  /** A name that is repeated gets a suffix such as {@code _2}. */
  static List<String> distinct(List<String> names) {
    Set<String> taken = new HashSet<>(names);
    Map<String, Integer> counts = new HashMap<>();
    List<String> distinct = new ArrayList<>();
    for (String name : names) {
      String candidate;
      int count;
      do {
        count = counts.merge(name, 1, Integer::sum);
        candidate = count == 1 ? name : name + "_" + count;
      } while (count > 1 && !taken.add(candidate));
      distinct.add(candidate);
    }
    return distinct;
  }
}
