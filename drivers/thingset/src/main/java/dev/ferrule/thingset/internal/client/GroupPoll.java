package dev.ferrule.thingset.internal.client;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.spi.Poll;
import dev.ferrule.thingset.internal.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Reads points with a request for each group. The plan lasts as long as what was discovered. */
final class GroupPoll implements Poll {
  private final Node node;
  private final List<Point> points;
  private @Nullable Contact plannedFor;
  private List<Batch> batches = List.of();

  GroupPoll(Node node, List<Point> points) {
    this.node = node;
    this.points = points;
  }

  @Override
  public CompletableFuture<List<Reading>> read() {
    return node.contact()
        .thenCompose(
            contact ->
                readFrom(contact)
                    .thenCompose(
                        readings ->
                            // The ids are learned afresh if the connection was replaced meanwhile.
                            contact.exchange.peer().superseded
                                ? node.contact().thenCompose(this::readFrom)
                                : completedFuture(readings)));
  }

  private CompletableFuture<List<Reading>> readFrom(Contact contact) {
    return plan(contact).thenCompose(Batch::readAll).thenApply(this::inOrder);
  }

  private CompletableFuture<List<Batch>> plan(Contact contact) {
    if (contact == plannedFor) {
      return completedFuture(batches);
    }
    List<Point> distinct = points.stream().distinct().toList();
    return Futures.inOrder(distinct, point -> contact.catalog.listed(point.name()))
        .thenApply(
            entries -> {
              batches = batches(distinct, entries, contact.dialect);
              plannedFor = contact;
              return batches;
            });
  }

  private List<Batch> batches(
      List<Point> distinct, List<Optional<Entry>> entries, Dialect dialect) {
    List<Batch> planned = new ArrayList<>();
    Map<String, List<Point>> byGroup = new LinkedHashMap<>();
    for (int i = 0; i < distinct.size(); i++) {
      Point point = distinct.get(i);
      Entry.Kind kind = entries.get(i).map(Entry::kind).orElse(null);
      if (kind == Entry.Kind.ITEM) {
        byGroup.computeIfAbsent(Names.parent(point.name()), group -> new ArrayList<>()).add(point);
      } else {
        boolean isRecords = kind == Entry.Kind.RECORDS || Entry.isRecords(point);
        planned.add(new Batch(node.loop(), dialect, List.of(point), isRecords));
      }
    }
    for (List<Point> group : byGroup.values()) {
      int start = 0;
      List<String> names = group.stream().map(point -> Names.leaf(point.name())).toList();
      for (List<String> portion : Batch.portions(names)) {
        planned.add(
            new Batch(node.loop(), dialect, group.subList(start, start + portion.size()), false));
        start += portion.size();
      }
    }
    return planned;
  }

  private List<Reading> inOrder(List<Reading> readings) {
    Map<Point, Reading> byPoint = new HashMap<>();
    readings.forEach(reading -> byPoint.put(reading.point(), reading));
    return points.stream().map(point -> requireNonNull(byPoint.get(point))).toList();
  }
}
