package dev.ferrule.msr.internal.server;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.msr.MsrAlarm;
import dev.ferrule.msr.MsrEvent;
import dev.ferrule.msr.MsrSignal;
import dev.ferrule.msr.MsrTask;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.Layouts;
import dev.ferrule.msr.internal.frames.Times;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A control loop's cycle: its time in eight bytes, then its signals and a byte for each event. */
@SuppressWarnings("ByteBufferBackingArray") // All are from Declared.allocate.
final class Task implements MsrTask {
  private static final int MAX_CYCLE_BYTES = 8 << 20;
  private static final long MILLION = 1_000_000;

  /** How often the system's clock is consulted, and how far from it the times may stray. */
  private static final long CLOCK_TOLERANCE = 100 * MILLION;

  final int number;
  final double rate;
  final List<Signal> signals = new ArrayList<>();
  final List<Alarm> alarms = new ArrayList<>();

  /** The cycle that the control loop is filling in. */
  ByteBuffer draft = Declared.allocate(Long.BYTES);

  private final Declarations process;
  private int cycleBytes = Long.BYTES;
  private volatile @Nullable CycleRing ring;
  private long clockOffset = Times.nanos(Instant.now()) - System.nanoTime();
  private long clockCheckedAt = System.nanoTime();

  /** One event, or a vector of them. */
  record Alarm(Task task, String name, MsrEvent.Priority priority, List<String> texts, int offset)
      implements MsrAlarm {
    @Override
    public void set(int index, boolean active) {
      task.draft.put(offset + Objects.checkIndex(index, texts.size()), (byte) (active ? 1 : 0));
    }
  }

  Task(Declarations process, int number, double rate) {
    this.process = process;
    this.number = number;
    this.rate = rate;
  }

  @Override
  public MsrSignal signal(String name, Type type) {
    Layout layout = Layouts.of(type);
    Signal signal = new Signal(process.claim(name), layout, this, reserve(layout.size()));
    signals.add(signal);
    return signal;
  }

  @Override
  public MsrAlarm event(String name, MsrEvent.Priority priority, String... texts) {
    process.requirePath(name);
    if (!process.eventNames.add(name)) {
      throw new UsageException("The event " + Texts.quote(name) + " is declared twice. Keep one.");
    }
    List<String> all = texts.length == 0 ? List.of("") : List.of(texts);
    Alarm alarm = new Alarm(this, name, priority, all, reserve(all.size()));
    alarms.add(alarm);
    return alarm;
  }

  @Override
  public void publish() {
    // Instant.now() allocates, so the time is nanoTime plus an offset, which is corrected now and
    // then from currentTimeMillis.
    long now = System.nanoTime();
    if (now - clockCheckedAt > CLOCK_TOLERANCE) {
      clockCheckedAt = now;
      long offset = System.currentTimeMillis() * MILLION - now;
      boolean undisturbed = System.nanoTime() - now < MILLION;
      if (undisturbed && Math.abs(offset - clockOffset) > CLOCK_TOLERANCE) {
        clockOffset = offset;
      }
    }
    publish(now + clockOffset);
  }

  @Override
  public void publish(long epochNanos) {
    if (epochNanos < 0) {
      throw new UsageException("A cycle's time cannot be negative. Count it from 1970.");
    }
    draft.putLong(0, epochNanos);
    ring().publish(draft.array());
  }

  @Override
  public long lostCycles() {
    return ring().lost();
  }

  static void startAll(List<Task> tasks) {
    long wanted =
        tasks.stream()
            .mapToLong(task -> (long) task.cycleBytes * CycleRing.wantedCycles(task.rate))
            .sum();
    for (Task task : tasks) {
      task.ring = new CycleRing(task.cycleBytes, CycleRing.capacity(task.rate, wanted));
    }
  }

  CycleRing ring() {
    CycleRing started = ring;
    if (started == null) {
      throw new UsageException("The server has not started. Start it first.");
    }
    return started;
  }

  private int reserve(int size) {
    int offset = cycleBytes;
    if (offset + size > MAX_CYCLE_BYTES) {
      throw new UsageException("A task may have " + (MAX_CYCLE_BYTES >> 20) + " MiB. Split it.");
    }
    cycleBytes += size;
    if (cycleBytes > draft.capacity()) {
      draft = Declared.allocate(2 * cycleBytes).put(0, draft.array());
    }
    return offset;
  }
}
