package dev.ferrule.gateway.internal.store;

import java.time.Duration;

/**
 * How far the broker has taken the stored readings. All after that point are waiting. Thread-safe.
 */
public final class Outbox {
  private final long limit;
  private long published;
  private long stored;
  private long dropped;

  Outbox(long limit, long published, long stored, long dropped) {
    this.limit = limit;
    this.published = published;
    this.stored = stored;
    this.dropped = dropped;
  }

  /** The sequence of the last reading that needs no more sending. */
  public synchronized long published() {
    return published;
  }

  public synchronized long waiting() {
    // A reading can be published in the moment between its commit and the news of it.
    return Math.max(0, stored - published);
  }

  /** How many readings will never be sent, in the life of this data folder. */
  public synchronized long dropped() {
    return dropped;
  }

  /**
   * The broker has taken this reading and all before it or, if not {@code accepted}, refused it.
   */
  public synchronized void settled(long sequence, boolean accepted) {
    if (sequence > published) {
      dropped += sequence - published - (accepted ? 1 : 0);
      published = sequence;
    }
  }

  /** Waits until a reading is waiting, but no longer than {@code time}. */
  @SuppressWarnings("WaitNotInLoop") // Its caller loops, and has more to check than this.
  public synchronized void awaitWork(Duration time) throws InterruptedException {
    if (stored <= published) {
      wait(time.toMillis());
    }
  }

  synchronized void storedUpTo(long sequence) {
    stored = sequence;
    settled(stored - limit, false);
    notifyAll();
  }
}
