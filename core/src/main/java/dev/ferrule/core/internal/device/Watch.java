package dev.ferrule.core.internal.device;

import dev.ferrule.core.Reading;
import dev.ferrule.core.Subscription;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.spi.Sink;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries readings from a loop to a listener, which may be slow or throw without harming it. */
final class Watch implements Sink, Subscription {
  /** Past this many waiting readings, pushed updates are dropped, oldest first. */
  private static final int MAX_WAITING_READINGS = 200_000;

  private static final Logger LOG = LoggerFactory.getLogger(Watch.class);

  private final Loop loop;
  private final Consumer<List<Reading>> listener;
  private final Consumer<Watch> onClose;
  private final Deque<List<Reading>> waiting = new ArrayDeque<>();
  private Runnable stopSource = () -> {};
  private int waitingReadings;
  private long delivered;
  private long skipped;
  private boolean busy;
  private boolean closed;
  private boolean failureLogged;

  Watch(Loop loop, Consumer<List<Reading>> listener, Consumer<Watch> onClose) {
    this.loop = loop;
    this.listener = listener;
    this.onClose = onClose;
  }

  synchronized void stopWith(Runnable stop) {
    stopSource = stop;
  }

  @Override
  public synchronized void accept(List<Reading> readings) {
    if (closed) {
      return;
    }
    while (!waiting.isEmpty() && waitingReadings + readings.size() > MAX_WAITING_READINGS) {
      waitingReadings -= waiting.removeFirst().size();
      skipped++;
    }
    waiting.addLast(readings);
    waitingReadings += readings.size();
    if (!busy) {
      busy = true;
      loop.offload(this::deliverAll);
    }
  }

  @Override
  public synchronized boolean isBusy() {
    return busy;
  }

  @Override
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
      loop.execute(stopSource);
      onClose.accept(this);
    }
  }

  private void deliverAll() {
    for (List<Reading> readings = next(); readings != null; readings = next()) {
      try {
        listener.accept(readings);
      } catch (RuntimeException | Error e) {
        if (!failureLogged) {
          failureLogged = true;
          LOG.warn(
              "A watch's listener threw. The watch goes on; further failures are not logged.", e);
        }
      }
    }
  }

  private synchronized @Nullable List<Reading> next() {
    List<Reading> readings = waiting.pollFirst();
    busy = readings != null;
    if (readings != null) {
      waitingReadings -= readings.size();
      delivered++;
    }
    return readings;
  }
}
