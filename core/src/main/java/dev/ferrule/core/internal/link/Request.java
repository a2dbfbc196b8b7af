package dev.ferrule.core.internal.link;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.io.Timer;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A request from when it is queued until its caller has the result, over all its attempts. */
final class Request<Q, R> {
  enum Kind {
    READ,
    /** The read of a read-modify-write: safe to repeat, but queued as a write. */
    READ_FOR_WRITE,
    WRITE
  }

  final Station<Q, R> station;
  final long id;
  final Q message;
  final Kind kind;
  final long queuedAt;
  final CompletableFuture<R> result = new CompletableFuture<>();

  /** Null for a plain read, whose reply may serve many callers. */
  final @Nullable Permit permit;

  Timer expiry = Timer.NONE;
  int attempts;
  int checks;
  boolean doubted;

  Request(Station<Q, R> station, long id, Q message, Kind kind) {
    this.id = id;
    this.station = station;
    this.message = message;
    this.kind = kind;
    this.permit = kind == Kind.READ ? null : Permit.current();
    this.queuedAt = station.loop().nanoTime();
  }

  /**
   * When a write, or the read that it depends on, may be sent. Unlike a read it ignores the
   * back-off, and its first attempt does not wait for a busy device.
   */
  long allowedAt() {
    return Math.max(station.health.guardedUntil, attempts == 0 ? 0 : station.health.busyUntil);
  }

  /** A write that has left is never repeated. */
  boolean mayRepeat(boolean left) {
    int retries = Math.max(station.timing.retries(), doubted ? 1 : 0);
    return !(left && kind == Kind.WRITE) && attempts <= retries && !result.isDone();
  }

  /** Why it may not leave now, or null if it may. */
  @Nullable DeviceException objection(long now, boolean leaving) {
    return permit == null ? null : permit.objection(now, leaving && kind == Kind.WRITE);
  }

  void succeed(R reply) {
    expiry.cancel();
    Permit.inForce(permit, () -> result.complete(reply));
  }

  /** Fails a request that is not on the wire. */
  void fail(DeviceException failure) {
    fail(failure, Outcome.NOT_SENT);
  }

  void fail(DeviceException failure, Outcome outcomeIfWrite) {
    if (!result.isDone()) {
      station.counters.failures++;
      expiry.cancel();
      DeviceException told =
          switch (kind) {
            case READ -> failure;
            case READ_FOR_WRITE -> new WriteException(Outcome.NOT_SENT, failure);
            case WRITE -> new WriteException(outcomeIfWrite, failure);
          };
      Permit.inForce(permit, () -> result.completeExceptionally(told));
    }
  }
}
