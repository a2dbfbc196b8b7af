package dev.ferrule.schema.internal.read;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.schema.internal.AddressRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One run of a plan. It owns its replies, so that polls may overlap in time. */
final class Poll {
  private final ReadPlan plan;
  private final SchemaReader reader;
  private final boolean repeated;
  private final Port port;
  private final Quirks quirks;
  private final Immutables immutables;
  private final Map<AddressRange, Reply> known;
  private final long connection;
  private final long generation;

  /** The reply that showed the device to be away, if any did. */
  private @Nullable Reply silence;

  /** The replies that are yet to come, and one more until all requests are made. */
  private int awaited;

  Poll(ReadPlan plan, SchemaReader reader) {
    this(plan, reader, false);
  }

  private Poll(ReadPlan plan, SchemaReader reader, boolean repeated) {
    this.plan = plan;
    this.reader = reader;
    this.repeated = repeated;
    this.port = reader.port;
    this.quirks = reader.quirks;
    this.immutables = reader.immutables;
    this.connection = port.connection();
    this.known = immutables.on(connection);
    this.generation = immutables.generation();
  }

  CompletableFuture<List<Reading>> run() {
    // Reading a clock takes as long as four values, and most devices have nothing that ages.
    long now = quirks.hasNone() ? 0 : port.nanoTime();
    quirks.forgetIfOld(now);
    Layout layout = plan.layout(known);
    List<AddressRange> ranges = rangesToAsk(layout, now);
    // This runs for every poll of every device, so it counts replies rather than chain futures.
    Reply[] replies = new Reply[ranges.size()];
    CompletableFuture<List<Reply>> all = new CompletableFuture<>();
    awaited = replies.length + 1;
    for (int i = 0; i < replies.length; i++) {
      int place = i;
      request(ranges.get(i))
          .whenComplete(
              (data, failure) -> {
                try {
                  replies[place] = reply(ranges.get(place), data, failure);
                  arrived(replies, all);
                } catch (RuntimeException e) {
                  all.completeExceptionally(e);
                }
              });
    }
    arrived(replies, all);
    return all.thenCompose(done -> review(layout, done));
  }

  private List<AddressRange> rangesToAsk(Layout layout, long now) {
    if (layout.missing.isEmpty() && !layout.requests.isEmpty()) {
      return layout.requests;
    }
    List<AddressRange> ranges = new ArrayList<>(layout.requests);
    for (AddressRange value : layout.missing) {
      if (quirks.takeRetry(value, now) || ranges.isEmpty()) {
        ranges.add(value);
      }
    }
    if (ranges.isEmpty() && !layout.cached.isEmpty()) {
      // Only an answer shows that the device is still there, and still the same.
      ranges.add(layout.cached.iterator().next());
    }
    return ranges;
  }

  private void arrived(Reply[] replies, CompletableFuture<List<Reply>> all) {
    if (--awaited == 0) {
      all.complete(Arrays.asList(replies));
    }
  }

  private CompletableFuture<byte[]> request(AddressRange range) {
    return Futures.attempt(() -> port.read(range));
  }

  private Reply reply(AddressRange range, byte[] data, @Nullable Throwable failure) {
    Reply reply =
        failure == null
            ? Reply.received(range, data, port)
            : Reply.failed(range, Futures.deviceFailure(failure), port);
    if (reply.isUnreachable()) {
      silence = reply;
    }
    return reply;
  }

  private CompletableFuture<Reply> ask(AddressRange range) {
    return request(range).handle((data, failure) -> reply(range, data, failure));
  }

  private CompletableFuture<List<Reading>> review(Layout layout, List<Reply> replies) {
    int planned = layout.requests.size();
    boolean asPlanned = true;
    for (int i = 0; i < replies.size(); i++) {
      Reply reply = replies.get(i);
      if (i < planned) {
        asPlanned &= !reply.refused();
      } else if (reply.isGood() && layout.missing.contains(reply.range())) {
        quirks.learnReadable(reply.range());
        asPlanned = false;
      }
    }
    return asPlanned
        ? finish(layout, planned == replies.size() ? replies : replies.subList(0, planned))
        : follow(new Search(() -> plan.layout(known), quirks, port::nanoTime, replies));
  }

  private CompletableFuture<List<Reading>> follow(Search search) {
    for (AddressRange probe = search.next(); probe != null; probe = search.next()) {
      CompletableFuture<?> taken = ask(probe).thenAccept(search::add);
      // Replies that are there at once are taken in this loop, so that they cost no stack.
      if (!taken.isDone() || taken.isCompletedExceptionally()) {
        return taken.thenCompose(done -> follow(search));
      }
    }
    return finish(search.layout(), search.replies());
  }

  private CompletableFuture<List<Reading>> finish(Layout layout, List<Reply> fresh) {
    if (silence != null) {
      // A serial device can be exchanged with no new connection to show for it.
      immutables.forget();
    } else if (!repeated && usesStaleImmutables(layout, fresh)) {
      // Once only, as some devices hang up after every reply. The repeat relies on nothing older.
      immutables.forget();
      return new Poll(plan, reader, true).run();
    } else if (!layout.toKeep.isEmpty() && generation == immutables.generation()) {
      keep(layout, fresh);
    }
    Reply[] replies = fresh.toArray(new Reply[fresh.size() + layout.remembered.size()]);
    for (int i = 0; i < layout.remembered.size(); i++) {
      replies[fresh.size() + i] = silence != null ? silence : layout.remembered.get(i);
    }
    return completedFuture(Readings.of(layout, replies, port));
  }

  private boolean usesStaleImmutables(Layout layout, List<Reply> fresh) {
    long current = port.connection();
    for (int request : layout.toKeep.values()) {
      if (fresh.get(request).isGood() && fresh.get(request).connection() != current) {
        return true;
      }
    }
    return !layout.cached.isEmpty()
        && (connection != current || generation != immutables.generation());
  }

  private void keep(Layout layout, List<Reply> fresh) {
    long current = port.connection();
    Map<AddressRange, Reply> kept = new HashMap<>();
    layout.toKeep.forEach(
        (value, request) -> {
          Reply reply = fresh.get(request);
          if (reply.isGood() && reply.connection() == current) {
            kept.put(value, reply);
          }
        });
    if (!kept.isEmpty()) {
      immutables.keep(kept, current);
    }
  }
}
