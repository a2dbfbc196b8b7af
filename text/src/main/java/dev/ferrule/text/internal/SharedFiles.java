package dev.ferrule.text.internal;

import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Lets thousands of devices share what one file was loaded into. The file is read every time, so an
 * edit always counts, and a file that nobody uses any more is forgotten. Thread-safe.
 *
 * @param <T> what a file is loaded into, which must be immutable
 */
public final class SharedFiles<T> {
  private record Loaded<T>(WeakReference<T> content, byte[] bytes) {}

  private final Map<Path, Loaded<T>> byPath = new HashMap<>();

  /**
   * What {@code loader} gave for the file as it is now, or else what it gives now.
   *
   * @throws InvalidFileException if the file cannot be read
   */
  public synchronized T load(Path file, Supplier<T> loader) {
    byte[] bytes = SourceFile.readBytes(file);
    Loaded<T> known = byPath.get(file);
    T content = known != null && Arrays.equals(known.bytes, bytes) ? known.content.get() : null;
    if (content == null) {
      byPath.values().removeIf(loaded -> loaded.content.get() == null);
      content = loader.get();
      byPath.put(file, new Loaded<>(new WeakReference<>(content), bytes));
    }
    return content;
  }
}
