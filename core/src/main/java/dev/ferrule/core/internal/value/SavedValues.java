package dev.ferrule.core.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Texts;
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

/** Keeps a server's values from run to run in a JSON file, which is only ever replaced whole. */
public final class SavedValues {
  private static final Value VERSION = Value.of(1);

  /** Something whose value is kept. */
  public interface Kept {
    String name();

    Value value();

    /** Takes a saved value, and tells whether it could. */
    boolean restore(Value saved);
  }

  private final Path file;
  private final List<? extends Kept> kept;

  /** Values of what is not declared now are kept for when it is again. */
  private Map<String, Value> loaded = Map.of();

  private SavedValues(Path file, List<? extends Kept> kept) {
    this.file = file;
    this.kept = kept;
  }

  /** Hands out the saved values, and proves that saving works. */
  public static SavedValues restore(Path file, List<? extends Kept> kept) {
    SavedValues saved = new SavedValues(file, kept);
    try {
      if (Files.exists(file)) {
        saved.load();
      }
      saved.save(Map.of());
    } catch (UsageException e) {
      throw new UsageException(
          file + ": " + e.getMessage() + " Mend the file, or delete it to start afresh.", e);
    } catch (UncheckedIOException e) {
      throw new UsageException(file + " cannot be written. Check its folder: " + e.getCause(), e);
    }
    return saved;
  }

  /**
   * Saves the values as they will be after the {@code coming} changes, and blocks until they are on
   * disk.
   *
   * @throws UncheckedIOException if they are not; the file is then as it was
   */
  public synchronized void save(Map<? extends Kept, Value> coming) {
    Map<String, Value> values = new LinkedHashMap<>(loaded);
    kept.forEach(one -> values.put(one.name(), one.value()));
    coming.forEach((one, value) -> values.put(one.name(), value));
    byte[] json =
        ("{\"version\":" + VERSION + ",\"values\":" + new Value.Struct(values) + "}\n")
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
        || !(top.members().get("values") instanceof Value.Struct saved)) {
      throw new UsageException("This is no state file of version " + VERSION + ".");
    }
    loaded = saved.members();
    for (Kept one : kept) {
      Value value = loaded.get(one.name());
      if (value != null && !one.restore(value)) {
        throw new UsageException(
            Texts.quote(one.name()) + " does not take " + Texts.quote(value.toString()) + ".");
      }
    }
  }
}
