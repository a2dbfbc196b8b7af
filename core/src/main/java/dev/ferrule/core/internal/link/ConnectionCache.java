package dev.ferrule.core.internal.link;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Something that a driver has learnt from its device, such as a list of variables. It is forgotten
 * after a lost connection or an outage, since the device may have restarted or been replaced. Use
 * it on the station's loop.
 */
public final class ConnectionCache<T> {
  private final Station<?, ?> station;
  private @Nullable CompletableFuture<T> latest;
  private long learntInEpoch;

  public ConnectionCache(Station<?, ?> station) {
    this.station = station;
  }

  /** The look-up that is under way, or one whose result still holds; null if it takes a new one. */
  public @Nullable CompletableFuture<T> lookUp() {
    if (latest == null || !latest.isDone()) {
      return latest;
    }
    return latest.isCompletedExceptionally() || learntInEpoch != station.epoch() ? null : latest;
  }

  /** The result, if it has come and still holds. */
  public @Nullable T value() {
    CompletableFuture<T> usable = lookUp();
    return usable != null && usable.isDone() ? usable.join() : null;
  }

  /**
   * Starts a look-up in place of any earlier one. If the connection is lost before it ends, its
   * result goes to those who wait but is not kept, since it may mix two devices' answers.
   */
  public CompletableFuture<T> learn(Supplier<CompletableFuture<T>> ask) {
    forget();
    tieToPresentConnection();
    latest = ask.get();
    return latest;
  }

  /** Keeps what has just come over the present connection. */
  public void put(T value) {
    learn(() -> completedFuture(value));
  }

  /** For a look-up under way that knows its result to hold in spite of the reconnects so far. */
  public void tieToPresentConnection() {
    learntInEpoch = station.epoch();
  }

  public void forget() {
    latest = null;
  }
}
