package dev.ferrule.msr.internal.server;

import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.server.Directory.Entry;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** One client's subscriptions to signals. */
final class Streams {
  private static final int MAX_BLOCK_BYTES = 8 << 20;
  private static final int MAX_SUBSCRIPTIONS = 65_536;
  private static final int MAX_SERIES = 1024;
  private static final int MAX_PLACES = 20;

  /** About what a subscription takes in memory besides its block. */
  private static final int SUBSCRIPTION_BYTES = 256;

  /** A group holds a signal only once. */
  private record Place(long group, int index) {}

  private final Directory directory;
  private final MemoryBudget allSubscriptions;
  private final Map<Series.Pace, Series> series = new LinkedHashMap<>();
  private final Map<Place, Series> places = new HashMap<>();
  private long blockBytes;

  Streams(Directory directory, MemoryBudget allSubscriptions) {
    this.allSubscriptions = allSubscriptions;
    this.directory = directory;
  }

  /** Runs {@code xsad}; {@code warnings} hears of what could not be done as asked. */
  void subscribe(Tag command, Consumer<String> warnings) {
    if (command.flag("sync")) {
      restart();
    }
    boolean onChange = command.flag("event");
    int reduction = positive(command, "reduction", warnings);
    int blockSize = onChange ? 1 : Math.max(1, positive(command, "blocksize", warnings));
    for (int index : command.indices("channels")) {
      Entry<Signal> signal = directory.signals.at(index).orElse(null);
      if (signal == null) {
        continue;
      }
      Task task = signal.owner().task;
      // Unless told otherwise, a client gets every change, or a block each second.
      int usual = onChange ? 1 : (int) Math.max(1, Math.round(task.rate / blockSize));
      Series.Pace pace =
          new Series.Pace(
              task, group(command), reduction > 0 ? reduction : usual, blockSize, onChange);
      Optional<String> limit = add(signal, pace, command);
      if (limit.isPresent()) {
        warnings.accept(
            "Too much is subscribed: the limit is %s. Ask for fewer signals or smaller blocks."
                .formatted(limit.get()));
        return;
      }
    }
  }

  /** Runs {@code xsod}. */
  void unsubscribe(Tag command) {
    if (command.has("channels")) {
      command.indices("channels").forEach(index -> remove(new Place(group(command), index)));
    } else {
      clear();
    }
  }

  void clear() {
    List.copyOf(places.keySet()).forEach(this::remove);
  }

  void restart() {
    series.values().forEach(Series::restart);
  }

  List<Series> of(Task task) {
    return series.values().stream().filter(one -> one.pace.task() == task).toList();
  }

  /** Subscribes, or else returns the limit that stands in the way. */
  private Optional<String> add(Entry<Signal> signal, Series.Pace pace, Tag command) {
    Place place = new Place(pace.group(), signal.index());
    remove(place);
    boolean fresh = !series.containsKey(pace);
    long bytes = (long) pace.blockSize() * (signal.layout().size() + (fresh ? Long.BYTES : 0));
    if (blockBytes + bytes > MAX_BLOCK_BYTES) {
      return Optional.of((MAX_BLOCK_BYTES >> 20) + " MiB of blocks");
    } else if (places.size() == MAX_SUBSCRIPTIONS) {
      return Optional.of(MAX_SUBSCRIPTIONS + " subscriptions");
    } else if (fresh && series.size() == MAX_SERIES) {
      return Optional.of(MAX_SERIES + " different paces");
    } else if (!allSubscriptions.hasRoomFor(bytes + SUBSCRIPTION_BYTES)) {
      return Optional.of(allSubscriptions + " for all clients together");
    }
    blockBytes += bytes;
    allSubscriptions.use(bytes + SUBSCRIPTION_BYTES);
    Series joined = series.computeIfAbsent(pace, Series::new);
    joined.add(
        new Series.Column(
            signal,
            pace.blockSize(),
            command.text("coding").equalsIgnoreCase("Base64"),
            Math.min(MAX_PLACES, command.number("precision"))));
    places.put(place, joined);
    return Optional.empty();
  }

  private void remove(Place place) {
    Series left = places.remove(place);
    if (left != null) {
      long bytes = left.remove(place.index).samples.capacity();
      if (left.isEmpty()) {
        series.remove(left.pace);
        bytes += (long) left.pace.blockSize() * Long.BYTES;
      }
      blockBytes -= bytes;
      allSubscriptions.use(-(bytes + SUBSCRIPTION_BYTES));
    }
  }

  private static long group(Tag command) {
    return Math.max(0, command.unsigned("group"));
  }

  /** The attribute's number, or zero if it is absent. */
  private static int positive(Tag command, String attribute, Consumer<String> warnings) {
    if (command.has(attribute) && command.number(attribute) < 1) {
      warnings.accept("The " + attribute + " must be a number above 0. Taking 1.");
      return 1;
    }
    return Math.max(0, command.number(attribute));
  }
}
