package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.Point;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Permit;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.spi.Sink;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A ThingSet device's points and functions. */
public final class ThingSetSession implements Session {
  private final Node node;

  public ThingSetSession(Setup setup) {
    this.node = new Node(setup);
  }

  public Requests requests() {
    return new Requests(node);
  }

  @Override
  public Loop loop() {
    return node.loop();
  }

  @Override
  public CompletableFuture<List<Point>> points() {
    return node.knowledge()
        .thenCompose(knowledge -> knowledge.catalog.walk())
        .thenApply(
            entries ->
                entries.stream()
                    .filter(entry -> entry.isPoint() && entry.kind() != Entry.Kind.SUBSET)
                    .map(Entry::point)
                    .toList());
  }

  @Override
  public CompletableFuture<Optional<Point>> find(String name) {
    return node.knowledge()
        .thenCompose(
            knowledge ->
                knowledge
                    .catalog
                    .find(name)
                    .exceptionallyCompose(failure -> assumeItemIfUnreachable(name, failure)))
        .thenApply(found -> found.filter(Entry::isPoint).map(Entry::point));
  }

  /**
   * A path on a node that the gateway cannot reach counts as an item. Then only its own reading
   * fails, and not the look-up of all names.
   */
  private static CompletableFuture<Optional<Entry>> assumeItemIfUnreachable(
      String path, Throwable failure) {
    return Status.GATEWAY_TIMEOUT.caused(failure)
        ? completedFuture(Optional.of(Entry.of(path, Entry.Kind.ITEM, ABSENT, null)))
        : failedFuture(failure);
  }

  @Override
  public String namingAdvice() {
    return "Names look like output/Bat_V in v0.2 and Bat/rVoltage_V later; browse lists them.";
  }

  @Override
  public Poll plan(List<Point> points) {
    return new GroupPoll(node, points);
  }

  @Override
  public CompletableFuture<PreparedWrite> prepare(Point point, Value value) {
    String group = Names.parent(point.name());
    return node.knowledge()
        .thenCompose(
            knowledge -> Update.prepare(knowledge, group, Map.of(Names.leaf(point.name()), value)))
        .thenApply(update -> update);
  }

  @Override
  public CompletableFuture<Optional<Value>> call(String function, List<Value> arguments) {
    Permit permit = Permit.current();
    return node.knowledge()
        .thenCompose(knowledge -> Calls.run(knowledge, function, arguments, permit))
        .whenComplete(
            (result, failure) -> {
              if (Names.leaf(function).equals(Names.LOGIN)) {
                node.forget();
              }
            });
  }

  @Override
  public Runnable watch(List<Point> points, Duration every, Sink sink) {
    return PointWatch.start(node, points, every, sink);
  }

  @Override
  public Optional<Station<?, ?>> station() {
    return Optional.of(node.station);
  }

  @Override
  public Statistics statistics() {
    return node.station.statistics();
  }

  @Override
  public void close() {
    node.station.close();
  }
}
