package dev.ferrule.output.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * A small file of an output's state, which survives a restart. Without a data folder nothing is
 * saved.
 */
public final class StateFile {
  private final Optional<Path> path;

  public StateFile(Optional<Path> folder, String name) {
    path = folder.map(found -> found.resolve(name));
  }

  /** None if nothing was kept. */
  public List<String> lines() throws IOException {
    return path.isPresent() && Files.exists(path.get())
        ? new String(Files.readAllBytes(path.get()), UTF_8).lines().toList()
        : List.of();
  }

  /** After a power cut it holds the old lines or the new. */
  public void replace(Collection<String> lines) throws IOException {
    if (path.isPresent()) {
      Path fresh = Path.of(path.get() + ".new");
      write(fresh, String.join("\n", lines), StandardOpenOption.TRUNCATE_EXISTING);
      Files.move(fresh, path.get(), StandardCopyOption.ATOMIC_MOVE);
      syncFolder(path.get());
    }
  }

  /** It is on the disk when this returns. A line that a power cut left short stays apart. */
  public void append(String line) throws IOException {
    if (path.isPresent()) {
      boolean isNew = !Files.exists(path.get());
      write(path.get(), "\n" + line, StandardOpenOption.APPEND);
      if (isNew) {
        syncFolder(path.get());
      }
    }
  }

  private static void write(Path file, String text, StandardOpenOption how) throws IOException {
    Files.createDirectories(requireNonNull(file.getParent()));
    Files.write(
        file,
        text.getBytes(UTF_8),
        how,
        StandardOpenOption.CREATE,
        StandardOpenOption.WRITE,
        StandardOpenOption.DSYNC);
  }

  private static void syncFolder(Path file) {
    try (FileChannel folder = FileChannel.open(requireNonNull(file.getParent()))) {
      folder.force(true);
    } catch (IOException e) {
      // Windows cannot open a folder to flush it, and does not need that.
    }
  }
}
