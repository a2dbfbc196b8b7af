package dev.ferrule.thingset.internal.client;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.plan.Batch;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.thingset.internal.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Reads points with a request for each group. The requests are planned again whenever the device is
 * discovered again.
 */
final class GroupPoll implements Poll {
  private final Node node;
  private final List<Point> points;
  private final List<Group> groups;

  GroupPoll(Node node, List<Point> points) {
    this.node = node;
    this.points = points;
    this.groups =
        points.stream()
            .distinct()
            .collect(groupingBy(point -> Names.parent(point.name()), LinkedHashMap::new, toList()))
            .values()
            .stream()
            .map(Group::new)
            .toList();
  }

  @Override
  public CompletableFuture<List<Reading>> read() {
    return node.knowledge().thenCompose(this::readAgainIfStale);
  }

  /**
   * If the connection is replaced meanwhile, the ids are learnt afresh and all is read once more.
   */
  private CompletableFuture<List<Reading>> readAgainIfStale(DeviceKnowledge knowledge) {
    Peer peer = knowledge.exchange.peer();
    return readFrom(knowledge)
        .thenCompose(
            readings ->
                peer.superseded
                    ? node.knowledge().thenCompose(this::readFrom)
                    : completedFuture(readings));
  }

  private CompletableFuture<List<Reading>> readFrom(DeviceKnowledge knowledge) {
    return Futures.all(groups.stream().map(group -> group.read(knowledge)).toList())
        .thenApply(this::inOrder);
  }

  private List<Reading> inOrder(List<List<Reading>> readings) {
    Map<Point, Reading> byPoint = new HashMap<>();
    readings.stream()
        .flatMap(List::stream)
        .forEach(reading -> byPoint.put(reading.point(), reading));
    return points.stream().map(point -> requireNonNull(byPoint.get(point))).toList();
  }

  /** The wanted children of one group. If it cannot be listed, they alone fail. */
  private final class Group {
    private final List<Point> children;
    private @Nullable DeviceKnowledge plannedFor;
    private List<Batch<Point, Reading>> batches = List.of();

    Group(List<Point> children) {
      this.children = children;
    }

    CompletableFuture<List<Reading>> read(DeviceKnowledge knowledge) {
      return plan(knowledge)
          .thenCompose(Batch::readAll)
          .exceptionally(
              failure ->
                  Poller.failed(children, node.loop().now(), Futures.deviceFailure(failure)));
    }

    private CompletableFuture<List<Batch<Point, Reading>>> plan(DeviceKnowledge knowledge) {
      if (knowledge == plannedFor) {
        return completedFuture(batches);
      }
      return Futures.inOrder(children, point -> knowledge.catalog.listed(point.name()))
          .thenApply(
              entries -> {
                batches = batches(entries, knowledge.dialect);
                plannedFor = knowledge;
                return batches;
              });
    }

    private List<Batch<Point, Reading>> batches(List<Optional<Entry>> entries, Dialect dialect) {
      Loop loop = node.loop();
      List<Batch<Point, Reading>> planned = new ArrayList<>();
      List<Point> items = new ArrayList<>();
      for (int i = 0; i < children.size(); i++) {
        Point point = children.get(i);
        Entry.Kind kind = entries.get(i).map(Entry::kind).orElse(null);
        if (kind == Entry.Kind.ITEM) {
          items.add(point);
        } else {
          boolean isRecords = kind == Entry.Kind.RECORDS || Entry.isRecords(point);
          planned.add(new Batch<>(loop, new GroupReader(loop, dialect, isRecords), List.of(point)));
        }
      }
      for (List<Point> portion : GroupReader.portions(items, point -> Names.leaf(point.name()))) {
        planned.add(new Batch<>(loop, new GroupReader(loop, dialect, false), portion));
      }
      return planned;
    }
  }
}
