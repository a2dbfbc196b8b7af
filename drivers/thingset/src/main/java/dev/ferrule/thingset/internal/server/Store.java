package dev.ferrule.thingset.internal.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.function.Function.identity;
import static java.util.stream.Collectors.toMap;

import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.value.SavedValues;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies checked writes. Those to stored items are on disk before they take effect. */
final class Store {
  private static final Logger LOG = LoggerFactory.getLogger(Store.class);

  private final Loop loop;
  private final @Nullable SavedValues state;
  private CompletableFuture<?> lastSave = completedFuture(true);

  Store(Loop loop, @Nullable SavedValues state) {
    this.loop = loop;
    this.state = state;
  }

  /** Ends on the loop. If it fails, nothing was changed. */
  CompletableFuture<?> commit(Map<Item, Value> writes) {
    SavedValues file = state;
    if (file == null || StoredItem.among(writes.keySet()).isEmpty()) {
      apply(writes);
      return completedFuture(true);
    }
    lastSave =
        lastSave
            .handleAsync((earlier, failure) -> save(file, writes), loop::offload)
            .whenCompleteAsync(
                (saved, failure) -> {
                  if (failure == null) {
                    apply(saved);
                  }
                },
                loop);
    return lastSave;
  }

  /** Saves what the program itself has set, after any write that is under way. */
  CompletableFuture<?> flush() {
    SavedValues file = state;
    return file == null
        ? lastSave
        : lastSave.handleAsync((earlier, failure) -> save(file, Map.of()), loop::offload);
  }

  private static Map<Item, Value> save(SavedValues file, Map<Item, Value> writes) {
    file.save(
        StoredItem.among(writes.keySet()).stream()
            .collect(toMap(identity(), stored -> writes.get(stored.item()))));
    return writes;
  }

  private static void apply(Map<Item, Value> writes) {
    writes.forEach(Item::set);
    writes.forEach(
        (item, value) -> {
          try {
            item.listener.accept(value);
          } catch (RuntimeException e) {
            LOG.error("The listener of {} failed", item.path, e);
          }
        });
  }
}
