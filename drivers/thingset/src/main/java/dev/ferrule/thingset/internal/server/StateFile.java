package dev.ferrule.thingset.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.Texts;
import dev.ferrule.thingset.ThingSetException;
import dev.ferrule.thingset.internal.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps the stored items' values in a JSON file, which is only ever replaced whole. */
final class StateFile {
  private static final Value VERSION = Value.of(1);

  private final Path file;
  private final List<Item> items;

  /** Values of items that are not declared now are kept for when they are again. */
  private final Map<String, Value> loaded = new LinkedHashMap<>();

  private StateFile(Path file, List<Item> items) {
    this.file = file;
    this.items = items;
  }

  /** Gives the stored items their saved values, and proves that saving works. */
  static StateFile restore(Path file, Tree tree) {
    StateFile state =
        new StateFile(file, tree.all(Item.class).stream().filter(StateFile::keeps).toList());
    try {
      if (Files.exists(file)) {
        state.load();
      }
      state.save(Map.of());
    } catch (UsageException e) {
      throw new UsageException(
          file + ": " + e.getMessage() + " Mend the file, or delete it to start afresh.", e);
    } catch (UncheckedIOException e) {
      throw new UsageException(file + " cannot be written. Check its folder: " + e.getCause(), e);
    }
    return state;
  }

  static boolean keeps(Item item) {
    return Names.isStored(item.path) && !item.isRecords();
  }

  /** Saves the items as they will be after {@code writes}. It blocks until they are on disk. */
  synchronized void save(Map<Item, Value> writes) {
    Map<String, Value> values = new LinkedHashMap<>(loaded);
    items.forEach(item -> values.put(item.path, writes.getOrDefault(item, item.value())));
    byte[] json =
        ("{\"version\":" + VERSION + ",\"items\":" + new Value.Struct(values) + "}\n")
            .getBytes(UTF_8);
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    try {
      if (json.length > SourceFile.MAX_BYTES) {
        throw new IOException("the values take over " + (SourceFile.MAX_BYTES >> 20) + " MiB");
      }
      Files.write(draft, json);
      try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void load() {
    if (!(Json.parse(SourceFile.read(file).text()) instanceof Value.Struct top)
        || !VERSION.equals(top.members().get("version"))
        || !(top.members().get("items") instanceof Value.Struct saved)) {
      throw new UsageException("This is no state file of version " + VERSION + ".");
    }
    loaded.putAll(saved.members());
    for (Item item : items) {
      Value value = loaded.get(item.path);
      if (value != null && !fits(item, value)) {
        throw new UsageException(
            Texts.quote(item.path) + " does not take " + Texts.quote(value.toString()) + ".");
      } else if (value != null) {
        item.set(value);
      }
    }
  }

  private static boolean fits(Item item, Value saved) {
    try {
      Value value = item.fitted(saved);
      return value.equals(item.value()) || item.accepts(value);
    } catch (UsageException | ThingSetException e) {
      return false;
    }
  }
}
