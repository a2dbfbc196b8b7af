package dev.ferrule.core.internal.link;

import java.util.ArrayList;
import java.util.List;

/** A link's calls that are sent and not yet ended, the oldest first, and the line time they use. */
final class OpenCalls<Q, R> {
  private final List<Call<Q, R>> calls = new ArrayList<>();
  private long chargedUntil;

  void add(Call<Q, R> call, long now) {
    chargeLineTime(now);
    calls.add(call);
  }

  void remove(Call<Q, R> call, long now) {
    chargeLineTime(now);
    calls.remove(call);
  }

  boolean contains(Call<?, ?> call) {
    return calls.contains(call);
  }

  boolean isEmpty() {
    return calls.isEmpty();
  }

  int size() {
    return calls.size();
  }

  Call<Q, R> get(int index) {
    return calls.get(index);
  }

  /** A copy, for a caller that ends calls as it goes through them. */
  List<Call<Q, R>> snapshot() {
    return List.copyOf(calls);
  }

  /** Nothing is sent behind a write, or the read that it depends on, until that has ended. */
  boolean endsWithWrite() {
    return !calls.isEmpty() && calls.get(calls.size() - 1).request.kind != Request.Kind.READ;
  }

  /** Pipelined calls share the time, so that a line never counts as more than fully used. */
  private void chargeLineTime(long now) {
    for (Call<Q, R> call : calls) {
      call.request.station.counters.lineNanos += (now - chargedUntil) / calls.size();
    }
    chargedUntil = now;
  }
}
