package dev.ferrule.core.internal.link;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides which request goes next. Writes go first, in order. Stations take turns with their reads,
 * and those that have stopped answering yield to those that have not.
 */
final class RequestQueue<Q, R> {
  /** The most reads that one station may have waiting, and the most writes of all together. */
  static final int MAX_WAITING = 16_384;

  /** After this many writes in a row a read gets its turn, so that none waits for ever. */
  private static final int MAX_WRITES_IN_A_ROW = 16;

  private final Deque<Request<Q, R>> writes = new ArrayDeque<>();

  /** The stations that have reads waiting, the next in turn first. */
  private final Deque<Station<Q, R>> turns = new ArrayDeque<>();

  private int writesInARow;
  private long silentDeferredUntil;

  boolean isEmpty() {
    return writes.isEmpty() && turns.isEmpty();
  }

  boolean hasWrites() {
    return !writes.isEmpty();
  }

  boolean hasRoomFor(Request<Q, R> request) {
    return (request.kind == Request.Kind.READ ? request.station.reads : writes).size()
        < MAX_WAITING;
  }

  void add(Request<Q, R> request) {
    if (request.kind != Request.Kind.READ) {
      writes.addLast(request);
      return;
    }
    if (request.station.reads.isEmpty()) {
      turns.addLast(request.station);
    }
    request.station.reads.addLast(request);
  }

  /** Puts a write ahead of everything. */
  void addUrgent(Request<Q, R> write) {
    writes.addFirst(write);
    writesInARow = 0;
  }

  /** Moves the station's first {@code count} reads to its end. */
  void rotate(Station<Q, R> station, long count) {
    for (long left = count % Math.max(1, station.reads.size()); left > 0; left--) {
      station.reads.addLast(station.reads.removeFirst());
    }
  }

  /**
   * Until then, stations that answer go before those that missed their last reply. This keeps
   * timeouts from taking over half of the line's time.
   */
  void deferSilentStationsUntil(long time) {
    silentDeferredUntil = time;
  }

  /** The request to send next, or null if all must wait until {@link #nextChance}. */
  @Nullable Request<Q, R> peek(long now) {
    Request<Q, R> write = writes.peekFirst();
    if (write == null || write.allowedAt() > now) {
      return nextRead(now);
    }
    Request<Q, R> overdue = writesInARow < MAX_WRITES_IN_A_ROW ? null : nextRead(now);
    return overdue == null ? write : overdue;
  }

  /** Removes what {@link #peek} just gave. */
  void take(Request<Q, R> request) {
    if (request.kind != Request.Kind.READ) {
      writes.removeFirst();
      writesInARow++;
      return;
    }
    writesInARow = 0;
    Station<Q, R> station = request.station;
    station.reads.removeFirst();
    turns.removeFirstOccurrence(station);
    if (!station.reads.isEmpty()) {
      turns.addLast(station);
    }
  }

  /** Returns whether it was still waiting. */
  boolean remove(Request<Q, R> request) {
    if (request.kind != Request.Kind.READ) {
      return writes.remove(request);
    }
    boolean waiting = request.station.reads.remove(request);
    if (waiting && request.station.reads.isEmpty()) {
      turns.remove(request.station);
    }
    return waiting;
  }

  long nextChance() {
    long earliest = writes.isEmpty() ? Long.MAX_VALUE : writes.getFirst().allowedAt();
    for (Station<Q, R> station : turns) {
      earliest = Math.min(earliest, station.health.readsAllowedAt());
    }
    return earliest;
  }

  /** The station of some waiting request. */
  Station<Q, R> anyStation() {
    return writes.isEmpty() ? turns.getFirst() : writes.getFirst().station;
  }

  /** Removes and returns the requests of the chosen stations. */
  List<Request<Q, R>> drain(Predicate<Station<Q, R>> chosen) {
    List<Request<Q, R>> drained = new ArrayList<>();
    writes.stream().filter(write -> chosen.test(write.station)).forEach(drained::add);
    writes.removeIf(write -> chosen.test(write.station));
    for (Station<Q, R> station : turns) {
      if (chosen.test(station)) {
        drained.addAll(station.reads);
        station.reads.clear();
      }
    }
    turns.removeIf(chosen);
    return drained;
  }

  private @Nullable Request<Q, R> nextRead(long now) {
    Request<Q, R> deferred = null;
    for (Station<Q, R> station : turns) {
      if (station.health.readsAllowedAt() <= now) {
        if (!station.health.missedLastReply() || now >= silentDeferredUntil) {
          return station.reads.getFirst();
        } else if (deferred == null) {
          deferred = station.reads.getFirst();
        }
      }
    }
    return deferred;
  }
}
