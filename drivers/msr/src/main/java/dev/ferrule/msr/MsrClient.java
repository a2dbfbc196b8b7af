package dev.ferrule.msr;

import dev.ferrule.core.Device;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Subscription;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.device.Mailbox;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.msr.internal.MsrDriver;
import dev.ferrule.msr.internal.client.Gaps;
import dev.ferrule.msr.internal.client.MsrSession;
import dev.ferrule.msr.internal.client.Samples;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * A client with all that MSR offers beyond {@link Device}. It is thread-safe, connects when first
 * used and reconnects by itself. Failures are {@link DeviceException}s.
 */
public final class MsrClient implements AutoCloseable {
  /** Past this many bytes waiting for a listener, the oldest updates are dropped. */
  private static final int MAX_WAITING_BYTES = 64 << 20;

  private static final int BYTES_PER_UPDATE = 512;

  /** A call of a listener that is yet to be made. */
  private record Delivery(int bytes, Runnable call) {}

  private final MsrSession session;
  private final SessionDevice device;
  private final Loop loop;

  private MsrClient(MsrSession session, Setup setup) {
    this.session = session;
    this.loop = session.loop();
    this.device = new SessionDevice(session, setup.uri().toString());
  }

  /** Opens {@code msr://HOST[:PORT]} or {@code msr+tls://…}. It connects when first used. */
  public static MsrClient open(String uri) {
    return open(Setup.of(uri));
  }

  static MsrClient open(Setup setup) {
    return Drivers.with(new MsrDriver(), setup, driver -> new MsrClient(driver.open(setup), setup));
  }

  /** The same device by its points. Closing either closes both. */
  public Device device() {
    return device;
  }

  /** Asks whether the server is there, and returns its greeting. */
  public MsrServerInfo ping() {
    return loop.blockOn(this::pingAsync);
  }

  public CompletableFuture<MsrServerInfo> pingAsync() {
    return device.submit(session.infoQueries()::ping);
  }

  /** All parameters, then all signals. */
  public List<MsrVariable> variables() {
    return loop.blockOn(this::variablesAsync);
  }

  public CompletableFuture<List<MsrVariable>> variablesAsync() {
    return device.submit(session.infoQueries()::variables);
  }

  /** The server's clients, this one included. */
  public List<MsrClientInfo> clients() {
    return loop.blockOn(this::clientsAsync);
  }

  public CompletableFuture<List<MsrClientInfo>> clientsAsync() {
    return device.submit(session.infoQueries()::clients);
  }

  /** The events that are set now, oldest first. */
  public List<MsrEvent> activeEvents() {
    return loop.blockOn(this::activeEventsAsync);
  }

  public CompletableFuture<List<MsrEvent>> activeEventsAsync() {
    return device.submit(session.history()::active);
  }

  /** The latest messages that the server still has, up to {@code limit}, oldest first. */
  public List<MsrEvent> history(int limit) {
    return loop.blockOn(() -> historyAsync(limit));
  }

  public CompletableFuture<List<MsrEvent>> historyAsync(int limit) {
    return device.submit(() -> session.history().latest(limit));
  }

  /**
   * Writes part of a vector or matrix, once, and reads it back.
   *
   * @param start the first element to write, counted row by row
   * @param values an array or list
   * @throws UsageException if the values do not fit or run past the end; nothing was sent
   * @throws WriteException if the write failed; its outcome says whether it may have happened
   */
  public void writeElements(String parameter, int start, Object values) {
    loop.blockOn(() -> writeElementsAsync(parameter, start, values));
  }

  public CompletableFuture<Void> writeElementsAsync(String parameter, int start, Object values) {
    return Futures.attempt(
        () -> {
          Value fixed = Value.from(values);
          return device.submitWrite(() -> session.writeElements(parameter, start, fixed));
        });
  }

  /**
   * Streams signals in blocks until closed, subscribing again by name after a reconnect. It returns
   * once the server has the subscription.
   *
   * @param reduction every how many of its task's cycles a signal is sampled
   * @throws UsageException if one is no signal
   */
  public Subscription stream(List<String> signals, int reduction, MsrListener<MsrBlock> listener) {
    if (reduction < 1) {
      throw new UsageException("The reduction must be 1 or more; 1 gives every sample.");
    }
    List<String> names = List.copyOf(signals);
    loop.blockOn(() -> device.submit(() -> session.requireSignals(names)));
    Gaps gaps = new Gaps();
    // Gaps are found on the listener's side, so that they include what it was too slow for.
    return subscribe(
        listener,
        (Samples samples) -> new MsrBlock(samples, gaps.find(samples).missed()),
        samples -> samples.bytes().capacity() + samples.size() * Long.BYTES,
        inner -> session.stream(names, reduction, inner));
  }

  /** Reports events as they are set and cleared, from when this returns until closed. */
  public Subscription watchEvents(MsrListener<MsrEvent> listener) {
    return subscribe(
        listener, (MsrEvent event) -> event, event -> event.text().length(), session::events);
  }

  /** Ends all subscriptions, fails what is pending, and lets go of the connection. */
  @Override
  public void close() {
    device.close();
  }

  private <S, T> Subscription subscribe(
      MsrListener<T> listener,
      Function<S, T> present,
      Function<S, Integer> size,
      Function<MsrListener<S>, Runnable> source) {
    Mailbox<Delivery> mailbox =
        new Mailbox<>(
            loop,
            delivery -> delivery.call.run(),
            delivery -> BYTES_PER_UPDATE + delivery.bytes,
            MAX_WAITING_BYTES);
    MsrListener<S> onLoop =
        new MsrListener<>() {
          @Override
          public void received(S update) {
            mailbox.accept(
                new Delivery(size.apply(update), () -> listener.received(present.apply(update))));
          }

          @Override
          public void interrupted(DeviceException reason) {
            mailbox.accept(new Delivery(0, () -> listener.interrupted(reason)));
          }
        };
    Subscription subscription = device.subscribe(mailbox, () -> source.apply(onLoop));
    // The server runs commands in order, so once this ping is answered it has the subscription. If
    // the ping fails, the listener is told.
    loop.blockOn(() -> pingAsync().handle((info, failure) -> subscription));
    return subscription;
  }
}
