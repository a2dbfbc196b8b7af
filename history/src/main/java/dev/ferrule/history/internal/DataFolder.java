package dev.ferrule.history.internal;

import dev.ferrule.core.UsageException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A history's files, and the lock that keeps a second gateway out. */
final class DataFolder implements AutoCloseable {
  static final String FILE = "history.db";
  static final String OLD_FILE = "history-1.db";

  private static final String WAL = FILE + "-wal";
  private static final String PART = FILE + ".new";
  private static final String RESERVE = "reserve";
  private static final long MAX_RESERVE = 8 << 20;

  /**
   * The write-ahead log comes first, so that it is never left behind to be replayed into another
   * file.
   */
  private static final List<String> PARTS = List.of(WAL, FILE + "-shm", FILE);

  private static final List<String> OWN_FILES = List.of(FILE, WAL, FILE + "-shm", RESERVE);
  static final List<String> ALL_FILES =
      Stream.concat(OWN_FILES.stream(), Stream.of(OLD_FILE)).toList();

  private final Path path;
  private @Nullable FileChannel lock;
  private @Nullable Object identity;

  DataFolder(Path path) {
    this.path = path;
  }

  static void requireHistory(Path folder) {
    if (!Files.isRegularFile(folder.resolve(FILE))) {
      throw new UsageException(
          "There is no history in " + folder + ". Run the gateway first, or check its 'data'.");
    }
  }

  static long bytesIn(Path folder, List<String> names) {
    return names.stream().mapToLong(name -> folder.resolve(name).toFile().length()).sum();
  }

  Path path() {
    return path;
  }

  Path file() {
    return path.resolve(FILE);
  }

  Path oldFile() {
    return path.resolve(OLD_FILE);
  }

  /** Makes the folder if need be, and takes it. */
  void lock() throws IOException {
    if (Files.isRegularFile(path)) {
      throw new IOException("it is a file");
    }
    unlock();
    Path file = Files.createDirectories(path).resolve("lock");
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() != null) {
        lock = channel;
        return;
      }
    } catch (OverlappingFileLockException e) {
      // Another gateway in this same program holds the lock.
    }
    channel.close();
    throw new IOException("another gateway is using it");
  }

  /** Finishes a replacement that a kill cut short, and moves a file of format 1 out of the way. */
  void tidy() throws IOException, SQLException {
    if (!Files.exists(file()) && Files.exists(path.resolve(PART))) {
      takeReplacement();
    }
    Files.deleteIfExists(path.resolve(PART));
    if (!Files.exists(file())) {
      return;
    }
    try (Database found = Database.existing(file()).tolerant()) {
      if (Schema.versionOf(found) != OldFile.VERSION) {
        return;
      } else if (!found.checkpoint(Database.BUSY_MILLIS)) {
        throw new IOException("another program is reading it, and must stop while it is migrated");
      }
    }
    Files.deleteIfExists(path.resolve(WAL));
    Files.deleteIfExists(path.resolve(FILE + "-shm"));
    Files.move(file(), oldFile());
  }

  void rememberFile() throws IOException {
    identity = Files.readAttributes(file(), BasicFileAttributes.class).fileKey();
  }

  /** Whether the file that is open has been deleted, or replaced by another. */
  boolean isGone() {
    try {
      return !Objects.equals(
          identity, Files.readAttributes(file(), BasicFileAttributes.class).fileKey());
    } catch (IOException e) {
      return true;
    }
  }

  /** Where the file is made that {@link #takeReplacement} puts in place. */
  Path replacement() throws IOException {
    Files.deleteIfExists(path.resolve(PART + "-journal"));
    Files.deleteIfExists(path.resolve(PART));
    return path.resolve(PART);
  }

  void takeReplacement() throws IOException {
    Files.deleteIfExists(path.resolve(WAL));
    Files.deleteIfExists(path.resolve(FILE + "-shm"));
    Files.move(path.resolve(PART), file());
  }

  /** Moves the history's file into a new folder, and returns that. */
  Path setAside() throws IOException {
    return setAside(PARTS);
  }

  Path setAside(List<String> names) throws IOException {
    int number = 1;
    while (Files.exists(path.resolve("damaged-" + number))) {
      number++;
    }
    Path aside = Files.createDirectory(path.resolve("damaged-" + number));
    for (String name : names) {
      if (Files.exists(path.resolve(name))) {
        Files.move(path.resolve(name), aside.resolve(name));
      }
    }
    return aside;
  }

  /** Without a file of format 1, which is on its way out. */
  long ownBytes() {
    return bytesIn(path, OWN_FILES);
  }

  long walBytes() {
    return bytesIn(path, List.of(WAL));
  }

  /** Holds some room, since on a disk that is quite full SQLite cannot even delete. */
  void holdReserve() throws IOException {
    long wanted = Math.min(MAX_RESERVE, file().toFile().length() / 10);
    Path reserve = path.resolve(RESERVE);
    long missing = wanted - reserve.toFile().length();
    if (missing < -wanted) {
      releaseReserve();
    } else if (missing > wanted / 4 && path.toFile().getUsableSpace() > 4 * wanted) {
      byte[] filler = new byte[(int) missing];
      // Zeros would take no room on a disk that compresses.
      new Random(missing).nextBytes(filler);
      Files.write(reserve, filler, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
  }

  void releaseReserveIfNeeded() throws IOException {
    if (path.toFile().getUsableSpace() < bytesIn(path, List.of(RESERVE))) {
      releaseReserve();
    }
  }

  private void releaseReserve() throws IOException {
    Files.deleteIfExists(path.resolve(RESERVE));
  }

  @Override
  public void close() throws IOException {
    if (lock != null) {
      releaseReserve();
    }
    unlock();
  }

  private void unlock() throws IOException {
    if (lock != null) {
      lock.close();
      lock = null;
    }
  }
}
