package dev.ferrule.history.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** All cursors of a history. Thread-safe. */
final class Cursors {
  private final Supplier<SqliteCursor.Source> sources;
  private final Map<String, SqliteCursor> byName = new HashMap<>();

  /**
   * If the saved positions were lost to damage, cursors start again from the oldest reading rather
   * than skip any.
   */
  private final boolean placesLost;

  private Predicate<String> holds = name -> true;
  private long lastSequence;

  Cursors(Map<String, Long> state, long lastSequence, Supplier<SqliteCursor.Source> sources) {
    this.sources = sources;
    this.lastSequence = lastSequence;
    this.placesLost = State.isBlank(state) && lastSequence > 0;
    state.forEach(
        (key, position) -> {
          if (key.startsWith(State.POSITION)) {
            String name = key.substring(State.POSITION.length());
            byName.put(name, cursorAt(position, state.getOrDefault(State.DROPPED + name, 0L)));
          }
        });
  }

  synchronized Cursor named(String name, long limit) {
    SqliteCursor cursor =
        byName.computeIfAbsent(name, any -> cursorAt(placesLost ? 0 : lastSequence, 0));
    cursor.limitTo(limit);
    return cursor;
  }

  synchronized void holdFor(Set<String> names) {
    holds = Set.copyOf(names)::contains;
  }

  /**
   * The last sequence that no output is waiting for, and that may therefore be deleted when it is
   * old.
   */
  synchronized long lastReleased() {
    return byName.entrySet().stream()
        .filter(cursor -> holds.test(cursor.getKey()))
        .mapToLong(cursor -> cursor.getValue().position())
        .min()
        .orElse(Long.MAX_VALUE);
  }

  synchronized void deletedUpTo(long sequence) {
    byName.values().forEach(cursor -> cursor.advance(sequence, false));
  }

  /** Their places, under the names that {@link State} has for them. */
  synchronized Map<String, Long> places() {
    Map<String, Long> places = new HashMap<>();
    byName.forEach(
        (name, cursor) -> {
          SqliteCursor.Place place = cursor.place();
          places.put(State.POSITION + name, place.position());
          places.put(State.DROPPED + name, place.dropped());
        });
    return places;
  }

  synchronized long lastSequence() {
    return lastSequence;
  }

  synchronized void storedUpTo(long sequence) {
    if (sequence > lastSequence) {
      lastSequence = sequence;
      byName.values().forEach(cursor -> cursor.storedUpTo(sequence));
    }
  }

  private SqliteCursor cursorAt(long position, long dropped) {
    return new SqliteCursor(sources.get(), new SqliteCursor.Place(position, dropped), lastSequence);
  }
}
