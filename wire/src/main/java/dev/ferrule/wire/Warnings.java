package dev.ferrule.wire;

import dev.ferrule.wire.codec.Values;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Tells when a {@code reserved} field holds something else than the spec expects, at most once a
 * minute for each field. While nobody listens, warnings go to the {@link System.Logger}.
 */
public final class Warnings {
  private static final long QUIET_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final int MAX_FIELDS = 4096;
  private static final Warnings SHARED = new Warnings(System::nanoTime);

  /** A reserved field, named as {@code Type.field}, and what it held. */
  public record Warning(String field, Object expected, Object found) {
    @Override
    public String toString() {
      return field + ": expected " + Values.inError(expected) + ", found " + Values.inError(found);
    }
  }

  /** Close it to stop listening. */
  public interface Registration extends AutoCloseable {
    @Override
    void close();
  }

  private final List<Consumer<Warning>> listeners = new CopyOnWriteArrayList<>();
  private final Map<String, Long> lastWarned = new ConcurrentHashMap<>();
  private final LongSupplier nanoTime;

  Warnings(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
  }

  /** Calls {@code listener} on the decoding thread, starting with each field's next mismatch. */
  public static Registration listen(Consumer<Warning> listener) {
    return SHARED.add(listener);
  }

  /** For codecs: reports a mismatch. */
  public static void reserved(String field, Object expected, Object found) {
    SHARED.report(field, expected, found);
  }

  Registration add(Consumer<Warning> listener) {
    listeners.add(listener);
    lastWarned.clear();
    return () -> listeners.remove(listener);
  }

  void report(String field, Object expected, Object found) {
    if (!isDue(field)) {
      return;
    }
    Warning warning = new Warning(field, Values.neutral(expected), Values.neutral(found));
    if (listeners.isEmpty()) {
      logger().log(System.Logger.Level.WARNING, "Reserved field " + warning);
    }
    for (Consumer<Warning> listener : listeners) {
      try {
        listener.accept(warning);
      } catch (RuntimeException e) {
        logger().log(System.Logger.Level.WARNING, "A listener for warnings failed", e);
      }
    }
  }

  private boolean isDue(String field) {
    long now = nanoTime.getAsLong();
    Long last = lastWarned.get(field);
    if (last != null) {
      return now - last >= QUIET_NANOS && lastWarned.replace(field, last, now);
    }
    return lastWarned.size() < MAX_FIELDS && lastWarned.putIfAbsent(field, now) == null;
  }

  private static System.Logger logger() {
    return System.getLogger(Warnings.class.getName());
  }
}
