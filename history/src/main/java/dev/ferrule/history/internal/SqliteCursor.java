package dev.ferrule.history.internal;

import java.io.IOException;
import java.util.List;

/** A cursor over the stored readings. Its place is saved with the next commit. */
final class SqliteCursor implements Cursor {
  /** What is saved of a cursor. */
  record Place(long position, long dropped) {}

  /** Gives the readings that come after a sequence. */
  interface Source {
    List<StoredReading> after(long sequence, int limit) throws IOException;
  }

  private final Source readings;
  private volatile Runnable listener = () -> {};
  private long limit = Long.MAX_VALUE;
  private long position;
  private long dropped;
  private long stored;

  SqliteCursor(Source readings, Place place, long stored) {
    this.readings = readings;
    this.position = place.position;
    this.dropped = place.dropped;
    this.stored = stored;
  }

  @Override
  public synchronized long position() {
    return position;
  }

  @Override
  public List<StoredReading> after(long sequence, int count) throws IOException {
    return readings.after(Math.max(sequence, position()), count);
  }

  @Override
  public synchronized void advance(long sequence, boolean taken) {
    if (sequence > position) {
      dropped += sequence - position - (taken ? 1 : 0);
      position = sequence;
    }
  }

  @Override
  public synchronized long waiting() {
    // An output can send a reading just after its commit, before storedUpTo is called.
    return Math.max(0, stored - position);
  }

  @Override
  public synchronized long dropped() {
    return dropped;
  }

  @Override
  public void onStored(Runnable newListener) {
    listener = newListener;
  }

  synchronized Place place() {
    return new Place(position, dropped);
  }

  synchronized void limitTo(long readingCount) {
    limit = readingCount;
    advance(stored - limit, false);
  }

  void storedUpTo(long sequence) {
    synchronized (this) {
      stored = sequence;
      advance(stored - limit, false);
    }
    listener.run();
  }
}
