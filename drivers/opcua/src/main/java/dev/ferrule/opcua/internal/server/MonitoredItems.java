package dev.ferrule.opcua.internal.server;

import static java.util.Objects.requireNonNull;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.ferrule.core.Reading;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;

/**
 * Hands readings to the items that monitor them, as they come: nothing is sampled. Items are kept
 * by name, so that they outlive a reload.
 */
final class MonitoredItems {
  /** How often {@link #releaseHeldValues} is to be called. */
  static final Duration TICK = Duration.ofMillis(50);

  private static final int MAX_QUEUE_SIZE = 100;

  /**
   * A queued value takes some 150 bytes, so clients that stop fill an eighth of the heap at most.
   */
  private static final long MAX_QUEUED_VALUES = Runtime.getRuntime().maxMemory() / 1200;

  private static final class Entry {
    final DataItem item;
    final int queueSize;
    long dueAt;
    StatusCode status = StatusCode.GOOD;
    @Nullable DataValue held;

    Entry(DataItem item) {
      this.item = item;
      this.dueAt = System.nanoTime() + interval();
      this.queueSize = ((BaseMonitoredItem<?>) item).getQueueSize();
    }

    long interval() {
      return (long) (item.getSamplingInterval() * 1e6);
    }
  }

  private final Function<DataItem, DataValue> read;

  /** By source and by point. All else, such as a description, is under the empty name. */
  private final Map<String, Map<String, List<Entry>>> entries = new HashMap<>();

  private final Set<Entry> holding = new HashSet<>();
  private final AtomicLong sent = new AtomicLong();
  private long queueSlots;
  private long promisedSlots;

  MonitoredItems(Function<DataItem, DataValue> read) {
    this.read = read;
  }

  /** How many readings have been given to an item. */
  long sent() {
    return sent.get();
  }

  /**
   * The queue size for a new item: at least one, and what it asks for while the shared budget
   * lasts.
   */
  synchronized UInteger grantQueue(UInteger wanted) {
    long room = MAX_QUEUED_VALUES - queueSlots - promisedSlots;
    long size = Math.max(1, Math.min(wanted.longValue(), Math.min(MAX_QUEUE_SIZE, room)));
    promisedSlots += size;
    return uint(size);
  }

  /** Adds items or takes note of their new settings, and gives each its value. */
  synchronized void put(List<DataItem> items) {
    remove(items);
    promisedSlots = 0;
    for (DataItem item : items) {
      Entry entry = new Entry(item);
      queueSlots += entry.queueSize;
      entries
          .computeIfAbsent(sourceOf(item), source -> new HashMap<>())
          .computeIfAbsent(pointOf(item), point -> new ArrayList<>(1))
          .add(entry);
      send(entry, read.apply(item));
    }
  }

  synchronized void remove(List<DataItem> items) {
    for (DataItem item : items) {
      entries.computeIfPresent(
          sourceOf(item),
          (source, byPoint) -> {
            byPoint.computeIfPresent(pointOf(item), (point, list) -> without(list, item));
            return byPoint.isEmpty() ? null : byPoint;
          });
    }
  }

  /** Gives all items of a source their values afresh. */
  synchronized void refresh(String source) {
    entries
        .getOrDefault(source, Map.of())
        .values()
        .forEach(list -> list.forEach(entry -> send(entry, read.apply(entry.item))));
  }

  synchronized void publish(PointTree tree, String source, List<Reading> readings) {
    Map<String, List<Entry>> byPoint = entries.get(source);
    if (byPoint == null) {
      return;
    }
    long now = System.nanoTime();
    int count = 0;
    for (Reading reading : readings) {
      List<Entry> waiting = byPoint.get(reading.point().name());
      Node node = waiting == null ? null : tree.find(source, reading.point().name());
      Node.Served served = node == null ? null : node.served;
      // A reading from before a reload is dropped if its point has changed since.
      if (waiting != null
          && served != null
          && (!reading.isGood() || served.point().equals(reading.point()))) {
        DataValue value = served.type().toDataValue(reading);
        waiting.forEach(
            entry ->
                offer(
                    entry,
                    PointNamespace.slice(value, entry.item.getReadValueId().getIndexRange()),
                    now));
        count++;
      }
    }
    sent.addAndGet(count);
  }

  synchronized void releaseHeldValues() {
    long now = System.nanoTime();
    for (Entry entry : List.copyOf(holding)) {
      offer(entry, requireNonNull(entry.held), now);
    }
  }

  /**
   * Keeps to the item's sampling interval on average, by holding back the latest value. One may
   * come half an interval early, so that the jitter of a poll at the same rate loses nothing.
   */
  private void offer(Entry entry, DataValue value, long now) {
    long interval = entry.interval();
    if (entry.dueAt - now <= interval / 2 || !value.statusCode().equals(entry.status)) {
      entry.dueAt = now + Math.min(interval, Math.max(0, entry.dueAt - now)) + interval;
      send(entry, value);
    } else {
      entry.held = value;
      holding.add(entry);
    }
  }

  private void send(Entry entry, DataValue value) {
    if (entry.held != null) {
      entry.held = null;
      holding.remove(entry);
    }
    entry.status = value.statusCode();
    if (entry.item.isSamplingEnabled()) {
      entry.item.setValue(value);
    }
  }

  private @Nullable List<Entry> without(List<Entry> list, DataItem item) {
    for (Entry entry : list) {
      if (entry.item.equals(item)) {
        list.remove(entry);
        holding.remove(entry);
        queueSlots -= entry.queueSize;
        break;
      }
    }
    return list.isEmpty() ? null : list;
  }

  private static String sourceOf(DataItem item) {
    return idOf(item).split("/", 2)[0];
  }

  private static String pointOf(DataItem item) {
    ReadValueId what = item.getReadValueId();
    boolean isValue =
        what.getNodeId().getNamespaceIndex().intValue() == NodeView.NAMESPACE
            && AttributeId.Value.isEqual(what.getAttributeId());
    return isValue ? idOf(item).substring(idOf(item).indexOf('/') + 1) : "";
  }

  private static String idOf(DataItem item) {
    return item.getReadValueId().getNodeId().getIdentifier().toString();
  }
}
