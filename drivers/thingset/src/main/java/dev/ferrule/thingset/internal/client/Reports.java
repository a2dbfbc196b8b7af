package dev.ferrule.thingset.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.link.Observer;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.thingset.internal.frames.Data;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/** Hands the values in a device's reports to those who listen, in the order of their arrival. */
final class Reports implements Observer<Query.Reply> {
  /**
   * The limit on reports that wait while their ids or members are looked up. Further ones are
   * dropped, and their points are polled.
   */
  private static final int MAX_WAITING_BYTES = 256 * 1024;

  private static final int BYTES_BESIDES_THE_FRAME = 256;
  private static final Duration WAIT_BEFORE_ASKING = Duration.ofMillis(250);

  /** Takes one report's values, by path. */
  interface Subscriber {
    void reported(Instant time, Map<String, Data> values);
  }

  private final Station<Query, Query.Reply> station;
  private final Supplier<CompletableFuture<DeviceKnowledge>> knowledge;
  private final List<Subscriber> subscribers = new CopyOnWriteArrayList<>();
  private CompletableFuture<?> last = completedFuture(true);
  private Timer ask = Timer.NONE;
  private int waitingBytes;

  Reports(
      Station<Query, Query.Reply> station, Supplier<CompletableFuture<DeviceKnowledge>> knowledge) {
    this.station = station;
    this.knowledge = knowledge;
  }

  /** Returns what ends the subscription. */
  Runnable subscribe(Subscriber subscriber) {
    station.observe(this);
    subscribers.add(subscriber);
    knowledge.get().thenAccept(DeviceKnowledge::expectReports);
    askUnlessReportsCome();
    return () -> {
      subscribers.remove(subscriber);
      if (subscribers.isEmpty()) {
        ask.cancel();
      }
    };
  }

  @Override
  public void connected() {
    askUnlessReportsCome();
  }

  private void askUnlessReportsCome() {
    ask.cancel();
    if (isListening()) {
      ask =
          station
              .loop()
              .schedule(
                  WAIT_BEFORE_ASKING.toNanos(),
                  () -> knowledge.get().thenAccept(DeviceKnowledge::askForReports));
    }
  }

  @Override
  public boolean isListening() {
    return !subscribers.isEmpty();
  }

  @Override
  public void pushed(Query.Reply reply) {
    ask.cancel();
    if (!subscribers.isEmpty()
        && waitingBytes < MAX_WAITING_BYTES
        && reply instanceof Query.Reported reported) {
      int bytes = BYTES_BESIDES_THE_FRAME + reported.bytes();
      Instant time = station.loop().now();
      waitingBytes += bytes;
      last =
          last.thenCompose(earlier -> knowledge.get())
              .thenCompose(present -> present.dialect.valuesOf(reported.report()))
              .thenAccept(values -> subscribers.forEach(one -> one.reported(time, values)))
              // A report that cannot be placed is left out, and its points are polled.
              .handle((delivered, failure) -> waitingBytes -= bytes);
    }
  }
}
