package dev.ferrule.core.internal.link;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.io.Trace;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One device's use of a link. Every request ends within a bounded time. A read fails with a {@link
 * DeviceException}, a write with a {@link WriteException}. Except where noted, call it on its loop.
 */
public final class Station<Q, R> {
  final String address;
  final String name;
  final Timing timing;

  final Counters counters = new Counters();
  final Deque<Request<Q, R>> reads = new ArrayDeque<>();
  Trace trace;
  Health health = new Health();
  Observer<R> observer = new Observer<>() {};

  private final Link<Q, R> link;
  private final List<Trace> traces = new ArrayList<>();
  private final List<Consumer<LinkState>> stateListeners = new CopyOnWriteArrayList<>();
  private LinkState announced = LinkState.UNTRIED;
  private boolean closed;

  private Station(Link<Q, R> link, String address, Timing timing, Trace trace) {
    this.link = link;
    this.address = address;
    this.name = address.isEmpty() ? link.endpoint.toString() : address + " at " + link.endpoint;
    this.timing = timing;
    this.trace = trace;
    traces.add(trace);
  }

  /**
   * Joins the link to {@code endpoint}, making it if need be. Nothing connects before the first
   * request. Any thread may call this.
   *
   * @param address which device on the link this is, as in "unit 3"; empty if there can be only one
   */
  public static <Q, R> Station<Q, R> open(
      Network network,
      Endpoint endpoint,
      Protocol<Q, R> protocol,
      String address,
      Timing timing,
      Trace trace) {
    Link<Q, R> link = Links.acquire(network, endpoint, protocol);
    Station<Q, R> station = new Station<>(link, address, timing, trace);
    link.loop.execute(() -> link.join(station));
    return station;
  }

  public Loop loop() {
    return link.loop;
  }

  /** Sends a request that changes nothing, and so may be repeated. */
  public CompletableFuture<R> read(Q request) {
    return submit(request, Request.Kind.READ, false);
  }

  /** Sends a request that changes the device: ahead of reads, and at most once. */
  public CompletableFuture<R> write(Q request) {
    return submit(request, Request.Kind.WRITE, false);
  }

  /**
   * A read that a write depends on. It is queued as a write, and fails as one that was not sent.
   */
  public CompletableFuture<R> readForWrite(Q request) {
    return submit(request, Request.Kind.READ_FOR_WRITE, false);
  }

  /** Reads, then sends the write made from the reply, with no other request on the link between. */
  public CompletableFuture<R> readThenWrite(Q read, Function<R, Q> write) {
    return readForWrite(read)
        .thenCompose(reply -> submit(write.apply(reply), Request.Kind.WRITE, true));
  }

  /**
   * Changes with each lost connection and each outage, after which the device may be another. See
   * {@link ConnectionCache}.
   */
  public long epoch() {
    return link.connectionsLost() + health.outages;
  }

  public void observe(Observer<R> observer) {
    this.observer = observer;
  }

  public LinkState state() {
    DeviceException reason = health.downBecause;
    return new LinkState(health.status(), reason == null ? "" : reason.getMessage(), epoch());
  }

  /** Tells the listener of the state now and of each change, and returns what stops that. */
  public Runnable watchState(Consumer<LinkState> listener) {
    link.loop.requireInside();
    announceState();
    stateListeners.add(listener);
    listener.accept(announced);
    return () -> stateListeners.remove(listener);
  }

  void announceState() {
    LinkState state = state();
    boolean stillDown =
        state.status() == LinkState.Status.DOWN && state.reason().equals(announced.reason());
    if (!stillDown && !state.equals(announced)) {
      announced = state;
      stateListeners.forEach(listener -> listener.accept(state));
    }
  }

  /** Reports this device's frames to one more trace, and returns what stops that. */
  public Runnable traceTo(Trace more) {
    link.loop.requireInside();
    traces.add(more);
    trace = Trace.toAll(traces);
    return () -> {
      traces.remove(more);
      trace = Trace.toAll(traces);
    };
  }

  public Statistics statistics() {
    return counters.snapshot();
  }

  /** Fails what is pending. The last station to leave closes the connection. */
  public void close() {
    link.loop.requireInside();
    if (!closed) {
      closed = true;
      link.leave(this, closedFailure(), Links.release(link));
    }
  }

  /** As in "unit 3 at meter.local:502". */
  @Override
  public String toString() {
    return name;
  }

  private CompletableFuture<R> submit(Q message, Request.Kind kind, boolean urgent) {
    link.loop.requireInside();
    Request<Q, R> request = new Request<>(this, ++link.memory.requests, message, kind);
    if (closed) {
      request.fail(closedFailure());
    } else {
      link.submit(request, urgent);
    }
    return request.result;
  }

  private DeviceException closedFailure() {
    return new DeviceException(
        Quality.UNREACHABLE, "The connection to " + name + " was closed by this program.");
  }
}
