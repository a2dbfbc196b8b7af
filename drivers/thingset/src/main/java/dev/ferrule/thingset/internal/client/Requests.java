package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.function.Function.identity;

import dev.ferrule.core.Access;
import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.link.Permit;
import dev.ferrule.thingset.ThingSetClient;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Method;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** The requests behind {@link ThingSetClient}, to be made on the node's loop. */
public final class Requests {
  /** How often a subscriber checks that there is a connection to hear reports on. */
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(1);

  private final Node node;

  Requests(Node node) {
    this.node = node;
  }

  public CompletableFuture<String> version() {
    return node.knowledge().thenApply(knowledge -> knowledge.exchange.version().toString());
  }

  public CompletableFuture<List<String>> list(String group) {
    return node.knowledge().thenCompose(knowledge -> knowledge.dialect.list(group));
  }

  public CompletableFuture<Optional<Value>> get(String path) {
    return node.knowledge()
        .thenCompose(knowledge -> knowledge.dialect.get(Names.requirePath(path)))
        .thenApply(data -> Values.optional(withoutNulls(data)));
  }

  public CompletableFuture<List<Optional<Value>>> fetch(String group, List<String> names) {
    return node.knowledge()
        .thenCompose(
            knowledge ->
                Futures.inOrder(
                    GroupReader.portions(names, identity()),
                    some -> knowledge.dialect.fetch(group, some)))
        .thenApply(all -> all.stream().flatMap(List::stream).map(Values::optional).toList());
  }

  public CompletableFuture<List<String>> names(List<Integer> ids) {
    if (ids.isEmpty() || ids.stream().anyMatch(id -> id < 0)) {
      throw new UsageException("Give at least one id, and none below zero.");
    }
    return node.knowledge().thenCompose(knowledge -> knowledge.dialect.namesOf(ids));
  }

  public CompletableFuture<Void> update(String group, Map<String, Value> values) {
    return write(
        (knowledge, permit) ->
            Update.prepare(knowledge, group, values)
                .thenCompose(update -> permit.during(update::send)));
  }

  public CompletableFuture<Void> desire(String group, Map<String, Value> values) {
    return write((knowledge, permit) -> Update.desire(knowledge, group, values, permit));
  }

  /** A CREATE or a DELETE. */
  public CompletableFuture<Void> edit(Method method, String path, Value value) {
    return write(
        (knowledge, permit) -> {
          Data data = Data.of(Update.fit(value, ABSENT, true, knowledge.exchange.isBinary()));
          return permit.during(
              () -> knowledge.exchange.write(knowledge.dialect.request(method, path, data)));
        });
  }

  public CompletableFuture<Void> logIn(String password) {
    return node.logIn(password).thenAccept(done -> {});
  }

  /** Returns what ends the subscription. */
  public Runnable subscribe(Consumer<Map<String, Value>> listener) {
    Runnable unsubscribe =
        node.reports.subscribe(
            (time, reported) -> {
              Map<String, Value> values = new LinkedHashMap<>();
              reported.forEach(
                  (path, data) -> {
                    Reading reading =
                        Values.reading(new Point(path, Type.ANY, Access.READ), time, data);
                    if (reading.isGood()) {
                      values.put(path, reading.value());
                    }
                  });
              if (!values.isEmpty()) {
                listener.accept(Collections.unmodifiableMap(values));
              }
            });
    AtomicBoolean ended = new AtomicBoolean();
    keepConnected(ended);
    return () -> {
      ended.set(true);
      unsubscribe.run();
    };
  }

  public CompletableFuture<Boolean> askForReports() {
    return node.askForReportsIfConnected();
  }

  private void keepConnected(AtomicBoolean ended) {
    if (!ended.get()) {
      node.knowledge();
      node.loop().schedule(KEEP_ALIVE.toNanos(), () -> keepConnected(ended));
    }
  }

  /** Runs a write. A failure that is no {@link WriteException} came before it was sent. */
  private CompletableFuture<Void> write(
      BiFunction<DeviceKnowledge, Permit, CompletableFuture<?>> action) {
    Permit permit = Permit.current();
    return node.knowledge()
        .thenCompose(knowledge -> action.apply(knowledge, permit).thenAccept(done -> {}))
        .exceptionallyCompose(failure -> failedFuture(withOutcome(failure)));
  }

  private static Throwable withOutcome(Throwable failure) {
    if (Futures.cause(failure) instanceof DeviceException cause
        && !(cause instanceof WriteException)) {
      return new WriteException(Outcome.NOT_SENT, cause);
    }
    return failure;
  }

  private static Data withoutNulls(Data data) {
    return data instanceof Data.Pairs pairs
        ? Data.pairs(
            pairs.entries().entrySet().stream().filter(entry -> entry.getValue() != NULL).toList(),
            Map.Entry::getKey,
            entry -> withoutNulls(entry.getValue()))
        : data;
  }
}
