package dev.ferrule.msr.internal.client;

import dev.ferrule.core.Access;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.Outages;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Permit;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.spi.Sink;
import dev.ferrule.msr.MsrEvent;
import dev.ferrule.msr.MsrListener;
import dev.ferrule.msr.internal.EventTags;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** One server, as a device and for the typed client. Call all but {@link #loop} on the loop. */
public final class MsrSession implements Session {
  /** The point under which an outage of the event stream is reported. */
  private static final Point EVENTS = new Point("events", Type.ANY, Access.READ);

  private final Requests requests;
  private final Subscriptions subscriptions;
  private final Reads reads;
  private final History history;
  private final ServerInfoQueries infoQueries;

  public MsrSession(Setup setup) {
    this.requests = new Requests(setup);
    this.subscriptions = new Subscriptions(requests);
    this.reads = new Reads(requests, subscriptions);
    this.history = new History(requests);
    this.infoQueries = new ServerInfoQueries(requests, history);
    requests.station.observe(subscriptions);
  }

  public History history() {
    return history;
  }

  public ServerInfoQueries infoQueries() {
    return infoQueries;
  }

  @Override
  public Loop loop() {
    return requests.loop();
  }

  @Override
  public CompletableFuture<List<Point>> points() {
    return requests
        .peer()
        .thenApply(
            peer ->
                peer.variables().stream()
                    .filter(variable -> peer.find(variable.name()).equals(Optional.of(variable)))
                    .map(Variable::point)
                    .toList());
  }

  @Override
  public CompletableFuture<Optional<Point>> find(String name) {
    return requests.find(name).thenApply(found -> found.map(Variable::point));
  }

  @Override
  public String namingAdvice() {
    return "A name is a path such as /osc/amplitude; browse lists them.";
  }

  @Override
  public Poll plan(List<Point> points) {
    return reads.plan(points);
  }

  @Override
  public CompletableFuture<PreparedWrite> prepare(Point point, Value value) {
    return requests
        .peer()
        .thenApply(peer -> ParameterWrite.whole(requests, peer, point.name(), value));
  }

  public CompletableFuture<Void> writeElements(String name, int start, Value values) {
    Permit permit = Permit.current();
    return requests
        .peerKnowing(List.of(name))
        .thenApply(peer -> ParameterWrite.elements(requests, peer, name, start, values))
        .exceptionally(
            failure -> {
              throw new WriteException(Outcome.NOT_SENT, Futures.deviceFailure(failure));
            })
        .thenCompose(write -> permit.during(write::send));
  }

  @Override
  public CompletableFuture<Optional<Value>> call(String function, List<Value> arguments) {
    return infoQueries.call(function, arguments).thenApply(Optional::of);
  }

  @Override
  public Runnable watch(List<Point> points, Duration every, Sink sink) {
    PointWatch watch = new PointWatch(requests, points, every, sink);
    return subscriptions.add(watch::feedsFor, watch::interrupted);
  }

  @Override
  public Runnable watchEvents(Sink sink) {
    Outages outages = new Outages(loop(), List.of(EVENTS), Duration.ofSeconds(1), sink);
    Feed feed =
        eventFeed(
            event -> {
              Point point = new Point(event.name(), Type.ANY, Access.READ);
              Value value = new Value.Struct(History.members(event));
              sink.accept(List.of(Reading.good(point, event.time(), value)));
            });
    return subscriptions.add(
        peer -> {
          outages.ended();
          sink.accept(List.of());
          return List.of(feed);
        },
        outages::report);
  }

  /** Returns what ends the subscription. */
  public Runnable events(MsrListener<MsrEvent> listener) {
    return subscriptions.add(peer -> List.of(eventFeed(listener::received)), listener::interrupted);
  }

  /** Fails with a {@link UsageException} unless all are signals. */
  public CompletableFuture<Void> requireSignals(List<String> names) {
    return requests
        .peerKnowing(names)
        .thenAccept(
            peer -> {
              for (String name : names) {
                if (peer.signal(name).isEmpty()) {
                  throw new UsageException(
                      Texts.quote(name) + " is no signal. variables() lists those there are.");
                }
              }
            });
  }

  /** Returns what ends the subscription. */
  public Runnable stream(List<String> names, int reduction, MsrListener<Samples> listener) {
    SignalFeed.Listener blocks =
        new SignalFeed.Listener() {
          @Override
          public void samples(List<Samples> block) {
            block.forEach(listener::received);
          }

          @Override
          public void unusable(Variable signal, DeviceException reason) {
            listener.interrupted(reason);
          }
        };
    return subscriptions.add(
        peer -> {
          names.stream()
              .filter(name -> peer.signal(name).isEmpty())
              .forEach(name -> listener.interrupted(Peer.noSuchVariable(name)));
          return List.of(
              new SignalFeed(requests, peer, peer.signals(names), rate -> reduction, true, blocks));
        },
        listener::interrupted);
  }

  @Override
  public Optional<Station<?, ?>> station() {
    return Optional.of(requests.station);
  }

  @Override
  public Statistics statistics() {
    return requests.station.statistics();
  }

  @Override
  public void close() {
    subscriptions.close();
    requests.station.close();
  }

  private Feed eventFeed(Consumer<MsrEvent> listener) {
    return message -> EventTags.fromTag(message, loop().now()).ifPresent(listener);
  }
}
