package dev.ferrule.core.internal.device;

import dev.ferrule.core.Subscription;
import dev.ferrule.core.internal.io.Loop;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries updates from a loop to a listener, which may be slow or throw without harming it. */
public class Mailbox<T> implements Subscription {
  /** The usual capacity, in bytes: some 250,000 readings of a number. */
  public static final long USUAL_CAPACITY = 32 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(Mailbox.class);

  private final Loop loop;
  private final Consumer<T> listener;
  private final ToLongFunction<T> weigher;
  private final long capacity;
  private final Deque<T> waiting = new ArrayDeque<>();
  private Runnable onClose = () -> {};
  private long waitingWeight;
  private long delivered;
  private long skipped;
  private boolean busy;
  private boolean closed;
  private boolean failureLogged;

  /** Once the waiting updates weigh more than {@code capacity}, the oldest are dropped. */
  public Mailbox(Loop loop, Consumer<T> listener, ToLongFunction<T> weigher, long capacity) {
    this.loop = loop;
    this.listener = listener;
    this.weigher = weigher;
    this.capacity = capacity;
  }

  synchronized void onClose(Runnable action) {
    onClose = action;
  }

  public synchronized void accept(T update) {
    if (closed) {
      return;
    }
    waitingWeight += weigher.applyAsLong(update);
    while (!waiting.isEmpty() && waitingWeight > capacity) {
      waitingWeight -= weigher.applyAsLong(waiting.removeFirst());
      skipped++;
    }
    waiting.addLast(update);
    if (!busy) {
      busy = true;
      loop.offload(this::deliverAll);
    }
  }

  public synchronized boolean isBusy() {
    return busy;
  }

  public synchronized void skipped(long count) {
    skipped += count;
  }

  @Override
  public synchronized long skipped() {
    return skipped;
  }

  @Override
  public synchronized long delivered() {
    return delivered;
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      waiting.clear();
      onClose.run();
    }
  }

  private void deliverAll() {
    for (T update = next(); update != null; update = next()) {
      try {
        listener.accept(update);
      } catch (RuntimeException | Error e) {
        if (!failureLogged) {
          failureLogged = true;
          LOG.warn(
              "A watch's listener threw. The watch goes on; further failures are not logged.", e);
        }
      }
    }
  }

  private synchronized @Nullable T next() {
    T update = waiting.pollFirst();
    busy = update != null;
    if (update != null) {
      waitingWeight -= weigher.applyAsLong(update);
      delivered++;
    }
    return update;
  }
}
