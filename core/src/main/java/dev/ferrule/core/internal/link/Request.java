package dev.ferrule.core.internal.link;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.WriteException;
import java.util.concurrent.CompletableFuture;

/** A request from when it is queued until its caller has the result, over all its attempts. */
final class Request<Q, R> {
  enum Kind {
    READ,
    /** The read of a read-modify-write: safe to repeat, but queued as a write. */
    READ_FOR_WRITE,
    WRITE
  }

  final Station<Q, R> station;
  final Q message;
  final Kind kind;
  final long queuedAt;
  final CompletableFuture<R> result = new CompletableFuture<>();
  int attempts;
  boolean doubted;

  Request(Station<Q, R> station, Q message, Kind kind) {
    this.station = station;
    this.message = message;
    this.kind = kind;
    this.queuedAt = station.loop().nanoTime();
  }

  /** For what is queued as a write, which waits for neither a back-off nor a busy device. */
  long allowedAt() {
    return Math.max(station.health.guardedUntil, attempts == 0 ? 0 : station.health.busyUntil);
  }

  boolean mayRepeat() {
    int retries = Math.max(station.timing.retries(), doubted ? 1 : 0);
    return kind != Kind.WRITE && attempts <= retries && !result.isDone();
  }

  /** Fails a request that is not on the wire. */
  void fail(DeviceException failure) {
    fail(failure, Outcome.NOT_SENT);
  }

  void fail(DeviceException failure, Outcome outcomeIfWrite) {
    if (!result.isDone()) {
      station.counters.failures++;
      result.completeExceptionally(
          switch (kind) {
            case READ -> failure;
            case READ_FOR_WRITE -> new WriteException(Outcome.NOT_SENT, failure);
            case WRITE -> new WriteException(outcomeIfWrite, failure);
          });
    }
  }
}
