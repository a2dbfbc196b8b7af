package dev.ferrule.core.internal.link;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.io.Trace;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a request, as a {@link Conversation} sees it. Exactly one of the methods that end
 * it has effect; the link decides from that whether to try again, and what a write's outcome is.
 */
public final class Call<Q, R> {
  private final Link<Q, R> link;
  private final long number;
  private final Q message;
  final Request<Q, R> request;
  final long sentAt;

  /**
   * Whether it is a {@linkplain Conversation#checkBefore check} that goes before its request. The
   * request itself then stays in the queue.
   */
  final boolean isCheck;

  long dueAt;
  long extraNanos;
  Timer deadline = Timer.NONE;

  Call(Link<Q, R> link, Request<Q, R> request, @Nullable Q check, long number, long sentAt) {
    this.message = check == null ? request.message : check;
    this.isCheck = check != null;
    this.link = link;
    this.request = request;
    this.number = number;
    this.sentAt = sentAt;
  }

  public Q request() {
    return message;
  }

  /** Counts the link's attempts from 1, through all of its connections. */
  public long number() {
    return number;
  }

  /**
   * The trace of the device that made this call. With pipelining, that may not be the device that
   * was asked last.
   */
  public Trace trace() {
    return request.station.trace;
  }

  /** Whether the request changes the device. */
  public boolean isWrite() {
    return request.kind == Request.Kind.WRITE && !isCheck;
  }

  /** Whether it is what {@link Conversation#checkBefore} asked for. Any answer is its success. */
  public boolean isCheck() {
    return isCheck;
  }

  /** How many attempts at the request have gone before. */
  public int earlierAttempts() {
    return request.attempts;
  }

  boolean isOpen() {
    return link.isOpen(this);
  }

  public Duration timeout() {
    return request.station.timing.timeout();
  }

  /** While sending, adds to the timeout, as for the time that bytes take on a slow line. */
  public void allow(Duration more) {
    extraNanos += more.toNanos();
  }

  /**
   * Starts the timeout afresh and adds {@code more}. It is for a link layer, such as DF1's, that
   * has just had the request acknowledged.
   */
  public void restartTimeout(Duration more) {
    extraNanos = more.toNanos();
    link.startTimeout(this);
  }

  public void succeed(R reply) {
    link.succeeded(this, reply);
  }

  /** The device said no, and would again. */
  public void refused(DeviceException refusal) {
    link.failed(this, Failure.REFUSED, refusal);
  }

  /** The device said "not now". A read is repeated after a short wait. */
  public void busy(DeviceException refusal) {
    link.failed(this, Failure.BUSY, refusal);
  }

  /** The device said "later": it may yet carry the request out, and answer it. */
  public void postponed(DeviceException notice) {
    link.failed(this, Failure.POSTPONED, notice);
  }

  /** What came makes no sense as the answer. A read is repeated. */
  public void garbled(String message) {
    garbled(new DeviceException(Quality.INVALID, message));
  }

  public void garbled(DeviceException failure) {
    link.failed(this, Failure.GARBLED, failure);
  }

  /** What came may be another request's answer. A read gets a second try, even with no retries. */
  public void doubted(DeviceException failure) {
    request.doubted = true;
    link.failed(this, Failure.DOUBTED, failure);
  }

  /** A link layer has given up before the timeout, having heard nothing at all. */
  public void silent(DeviceException failure) {
    link.failed(this, Failure.TIMED_OUT, failure);
  }

  /** The connection works, but a gateway or link layer says that the device does not answer. */
  public void absent(DeviceException failure) {
    link.failed(this, Failure.ABSENT, failure);
  }
}
