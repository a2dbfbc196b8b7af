package dev.ferrule.msr.internal.server;

import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Carries cycles from a control loop to the server's loop. The writer never waits, but overwrites
 * the oldest cycle. So the reader checks after copying whether its cycle was overwritten meanwhile.
 */
@SuppressWarnings("ByteBufferBackingArray") // All are from Declared.allocate.
final class CycleRing {
  private static final int SECONDS_KEPT = 4;
  private static final int MIN_CYCLES = 4096;
  private static final int FEWEST_CYCLES = 8;

  /** For all the rings of a process together. */
  private static final int MAX_BYTES = 64 << 20;

  /** Small enough to stay in the processor's cache while every client picks from it. */
  private static final int BATCH_BYTES = 64 << 10;

  /** A backlog goes out in portions, so that the clients' sockets get their turn in between. */
  private static final int PORTION_BYTES = 1 << 20;

  /** Takes one cycle, which lies in {@code bytes} from {@code at} until this returns. */
  interface Reader {
    void accept(long cycle, ByteBuffer bytes, int at);
  }

  private final int cycleBytes;
  private final int capacity;
  private final byte[] slots;
  private final ByteBuffer batch;
  private final AtomicLong published = new AtomicLong();
  private final AtomicLong lost = new AtomicLong();
  private long next;

  CycleRing(int cycleBytes, int capacity) {
    this.cycleBytes = cycleBytes;
    this.capacity = capacity;
    this.slots = new byte[capacity * cycleBytes];
    this.batch = Declared.allocate(Math.max(1, BATCH_BYTES / cycleBytes) * cycleBytes);
  }

  static int wantedCycles(double rate) {
    return Math.max(MIN_CYCLES, (int) (SECONDS_KEPT * rate));
  }

  /** If all rings together want too many bytes, each is cut by the same share. */
  static int capacity(double rate, long bytesWantedByAll) {
    long granted = wantedCycles(rate) * Math.min(MAX_BYTES, bytesWantedByAll) / bytesWantedByAll;
    return (int) Math.max(FEWEST_CYCLES, granted);
  }

  void publish(byte[] cycle) {
    long count = published.getPlain();
    System.arraycopy(cycle, 0, slots, slot(count) * cycleBytes, cycleBytes);
    published.setRelease(count + 1);
    // The count must show before the next cycle starts to overwrite a slot.
    VarHandle.storeStoreFence();
  }

  long published() {
    return published.get();
  }

  long lost() {
    return lost.get();
  }

  /** Hands over the next cycles that are intact, in order, and returns whether more are waiting. */
  boolean drain(Reader reader) {
    long available = published.get();
    long end = Math.min(available, next + Math.max(1, PORTION_BYTES / cycleBytes));
    while (next < end) {
      int room = Math.min(batch.capacity() / cycleBytes, capacity - slot(next));
      int count = (int) Math.min(end - next, room);
      System.arraycopy(slots, slot(next) * cycleBytes, batch.array(), 0, count * cycleBytes);
      long first = Math.max(next, oldestIntact());
      lost.addAndGet(first - next);
      for (long cycle = first; cycle < next + count; cycle++) {
        reader.accept(cycle, batch, (int) (cycle - next) * cycleBytes);
      }
      next = Math.max(first, next + count);
    }
    return next < available;
  }

  /** The newest cycle's time, followed by a part of it; nothing before the first cycle. */
  Optional<ByteBuffer> newest(int offset, int size) {
    ByteBuffer copy = Declared.allocate(Long.BYTES + size);
    for (long cycle = published.get() - 1; cycle >= 0; cycle = published.get() - 1) {
      int at = slot(cycle) * cycleBytes;
      copy.put(0, slots, at, Long.BYTES).put(Long.BYTES, slots, at + offset, size);
      if (cycle >= oldestIntact()) {
        return Optional.of(copy);
      }
    }
    return Optional.empty();
  }

  /**
   * The oldest cycle that cannot have been overwritten while it was copied before this call. The
   * writer may be filling the slot of the one before.
   */
  private long oldestIntact() {
    VarHandle.loadLoadFence();
    return published.get() - capacity + 1;
  }

  private int slot(long cycle) {
    return (int) (cycle % capacity);
  }
}
