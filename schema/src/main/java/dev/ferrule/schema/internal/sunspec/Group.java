package dev.ferrule.schema.internal.sunspec;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Points that lie one after another, followed by groups. A model is a group without its two header
 * registers.
 *
 * @param sync whether its points are meaningful only if they travel in one request
 */
record Group(
    String name,
    String description,
    Count count,
    boolean sync,
    List<Member> members,
    List<Group> groups) {
  /** How often a group occurs. */
  sealed interface Count {
    /** It does not repeat, and so has no index. */
    record Once() implements Count {}

    /** As often as fits into the model's length. */
    record Fill() implements Count {}

    record Fixed(int times) implements Count {}

    /** As often as one of the model's own points says. */
    record GivenBy(String point) implements Count {}
  }

  /** Where each of its own points starts. */
  Map<String, Integer> offsets() {
    Map<String, Integer> offsets = new LinkedHashMap<>();
    int offset = 0;
    for (Member member : members) {
      offsets.put(member.name(), offset);
      offset += member.size();
    }
    return offsets;
  }

  /** The points that say how often any group within this one repeats. */
  Stream<String> counters() {
    Stream<String> own =
        count instanceof Count.GivenBy given ? Stream.of(given.point()) : Stream.empty();
    return Stream.concat(own, groups.stream().flatMap(Group::counters)).distinct();
  }
}
