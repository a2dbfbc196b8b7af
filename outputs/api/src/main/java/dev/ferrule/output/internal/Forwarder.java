package dev.ferrule.output.internal;

import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.value.Durations;
import dev.ferrule.history.internal.Cursor;
import dev.ferrule.history.internal.StoredReading;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Store and forward: sends what waits at a cursor in order, and keeps trying for as long as it
 * takes.
 */
final class Forwarder implements Output {
  private static final Duration TICK = Duration.ofMillis(200);
  private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(4);

  /** How long a destination may give no receipt at all. */
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final Duration LAST_CHANCE = Duration.ofSeconds(5);
  private static final Duration TIME_TO_DISCONNECT = Duration.ofSeconds(2);

  private static final int RECEIPTS_AT_ONCE = 1000;

  private record Sent(StoredReading reading, CompletableFuture<Receipt> receipt) {}

  private final Cursor cursor;
  private final Destination destination;
  private final Loop loop;
  private final Logger log;
  private final BackgroundTask worker;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final AtomicLong taken = new AtomicLong();
  private volatile boolean connected;
  private volatile String trouble = "";

  /** Once it is stopping, the last sequence that it still tries to send. */
  private volatile long stopAfter = Long.MAX_VALUE;

  // Only the worker touches these.
  private final Deque<Sent> unanswered = new ArrayDeque<>();
  private @Nullable Sent awaited;
  private long awaitedSince;
  private long retryAt;
  private Duration pause = FIRST_PAUSE;
  private boolean refusalLogged;

  private Forwarder(Cursor cursor, Destination destination, Loop loop, Logger log) {
    this.cursor = cursor;
    this.destination = destination;
    this.loop = loop;
    this.log = log;
    this.worker = new BackgroundTask(loop, this::step);
  }

  static Forwarder start(Cursor cursor, Destination destination, Loop loop, Logger log) {
    Forwarder forwarder = new Forwarder(cursor, destination, loop, log);
    cursor.onStored(forwarder.worker::wake);
    forwarder.tick();
    return forwarder;
  }

  @Override
  public OutputStatus status() {
    return new OutputStatus(
        connected && trouble.isEmpty(), trouble, taken.get(), cursor.waiting(), cursor.dropped());
  }

  /** Sends what is waiting if the destination takes it soon; the rest stays for the next start. */
  @Override
  public void close() {
    cursor.onStored(() -> {});
    stopAfter = cursor.position() + cursor.waiting();
    if (!endsWithin(connected ? LAST_CHANCE : TICK)) {
      stopAfter = -1;
      worker.interrupt();
      endsWithin(TIME_TO_DISCONNECT);
    }
  }

  private boolean endsWithin(Duration time) {
    worker.wake();
    CompletableFuture<Boolean> inTime = ended.copy();
    Timer limit = loop.schedule(time.toNanos(), () -> inTime.complete(false));
    try {
      return loop.await(inTime);
    } finally {
      limit.cancel();
    }
  }

  private void tick() {
    if (!ended.isDone()) {
      loop.schedule(TICK.toNanos(), this::tick);
      worker.wake();
    }
  }

  private void step() {
    if (ended.isDone()) {
      return;
    }
    if (loop.nanoTime() >= retryAt && (connected || !isStopping())) {
      try {
        work();
      } catch (IOException | RuntimeException e) {
        connectionLost(Futures.cause(e));
      } catch (InterruptedException e) {
        stopAfter = -1;
      }
    }
    if (isStopping() && !isWorthWaiting()) {
      disconnect();
      ended.complete(true);
    }
  }

  private boolean isStopping() {
    return stopAfter != Long.MAX_VALUE;
  }

  private boolean isWorthWaiting() {
    return stopAfter >= 0
        && connected
        && loop.nanoTime() >= retryAt
        && (cursor.position() < stopAfter || !destination.isIdle());
  }

  private void work() throws IOException, InterruptedException {
    if (!connected) {
      destination.connect();
      connected = true;
    }
    if (takeReceipts()) {
      destination.checkConnection();
      sendMore();
      awaitFirstReceipt();
    }
  }

  /** Returns whether to go on. */
  private boolean takeReceipts() {
    while (!unanswered.isEmpty() && unanswered.getFirst().receipt.isDone()) {
      Receipt receipt = unanswered.getFirst().receipt.join();
      StoredReading reading = unanswered.removeFirst().reading;
      if (receipt instanceof Receipt.Keep keep) {
        backOff(destination.explain(keep.reason()));
        return false;
      } else if (receipt instanceof Receipt.Refused refused) {
        logRefusal(reading, refused);
      } else {
        taken.incrementAndGet();
      }
      cursor.advance(reading.sequence(), receipt instanceof Receipt.Taken);
      recovered();
    }
    return true;
  }

  private void sendMore() throws IOException, InterruptedException {
    long lastSent =
        unanswered.isEmpty() ? cursor.position() : unanswered.getLast().reading.sequence();
    int room = destination.room(lastSent, unanswered.size());
    List<StoredReading> batch;
    try {
      batch =
          room > 0 && lastSent < stopAfter && cursor.waiting() > 0
              ? cursor.after(lastSent, room)
              : List.of();
    } catch (IOException e) {
      backOff(e.getMessage() + ".");
      return;
    }
    if (!batch.isEmpty()) {
      List<CompletableFuture<Receipt>> receipts = destination.send(batch);
      for (int i = 0; i < receipts.size(); i++) {
        unanswered.addLast(new Sent(batch.get(i), receipts.get(i)));
      }
      if (!receipts.isEmpty()) {
        worker.wake();
      }
    } else if (cursor.waiting() == 0) {
      recovered();
    }
  }

  private void awaitFirstReceipt() throws IOException {
    Sent first = unanswered.peekFirst();
    if (first == null) {
      return;
    } else if (awaited == null || !awaited.equals(first)) {
      awaited = first;
      awaitedSince = loop.nanoTime();
      receiptWorthWakingFor(first).whenComplete((receipt, failure) -> worker.wake());
    } else if (loop.nanoTime() - awaitedSince >= PATIENCE.toNanos()) {
      throw new IOException("no answer within " + Durations.format(PATIENCE));
    }
  }

  /**
   * During a backlog, waking for each receipt would cost more than sending. The tick takes any
   * rest.
   */
  private CompletableFuture<Receipt> receiptWorthWakingFor(Sent first) {
    Sent chosen = first;
    if (unanswered.size() >= 2 * RECEIPTS_AT_ONCE) {
      Iterator<Sent> all = unanswered.iterator();
      for (int i = 0; i < RECEIPTS_AT_ONCE; i++) {
        chosen = all.next();
      }
    }
    return chosen.receipt;
  }

  private void connectionLost(Throwable failure) {
    if (!unanswered.isEmpty()) {
      destination.hungUp(unanswered.getFirst().reading, unanswered.getLast().reading);
    }
    disconnect();
    String reason = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    backOff(destination.explain(reason.replaceFirst("\\.$", "")));
  }

  private void disconnect() {
    if (connected) {
      connected = false;
      destination.disconnect();
    }
  }

  private void backOff(String reason) {
    unanswered.clear();
    awaited = null;
    retryAt = loop.nanoTime() + pause.toNanos();
    pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
    if (trouble.isEmpty()) {
      log.warn("{}", reason);
    }
    trouble = reason;
  }

  private void logRefusal(StoredReading stored, Receipt.Refused refusal) {
    if (!refusalLogged) {
      refusalLogged = true;
      log.warn(
          "{} refused {} of {}, which is dropped. {} Further refusals are only counted.",
          refusal.peer(),
          Texts.quote(stored.reading().point().name()),
          stored.device(),
          refusal.advice());
    }
  }

  /**
   * Called once a reading has been answered, or none waits. A new connection is not enough: the
   * peer may hang up again on the first reading.
   */
  private void recovered() {
    pause = FIRST_PAUSE;
    if (!trouble.isEmpty()) {
      trouble = "";
      log.info(
          "connected again. Waiting: {} readings. Dropped so far: {}.",
          cursor.waiting(),
          cursor.dropped());
    }
  }
}
