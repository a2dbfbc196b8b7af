package dev.ferrule.history.internal;

import dev.ferrule.core.UsageException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;

/** Copies a history as it is at one moment, while a gateway may be adding to it. */
public final class Backup {
  private Backup() {}

  /**
   * Returns the size of the copy, which a gateway can use as it stands.
   *
   * @throws UsageException if there is no history, or the target has one already
   */
  public static long copy(Path folder, Path target) throws IOException {
    DataFolder.requireHistory(folder);
    if (Files.exists(target.resolve(DataFolder.FILE))) {
      throw new UsageException(target + " has a history already. Give a new folder.");
    }
    Files.createDirectories(target);
    Path old = folder.resolve(DataFolder.OLD_FILE);
    Path part = target.resolve("history.db.incomplete");
    Files.deleteIfExists(part);
    // Copy the format 1 file first: the gateway deletes it when the migration ends. It never
    // changes, so a plain copy is safe.
    try {
      Files.copy(old, target.resolve(DataFolder.OLD_FILE), StandardCopyOption.REPLACE_EXISTING);
    } catch (NoSuchFileException e) {
      // No migration is under way.
    }
    try (Database source = Database.existing(folder.resolve(DataFolder.FILE))) {
      source.update("VACUUM INTO ?", part.toAbsolutePath().toString());
    } catch (SQLException e) {
      Files.deleteIfExists(part);
      throw new IOException("The history cannot be copied to " + target + ": " + e.getMessage(), e);
    }
    try (FileChannel written = FileChannel.open(part, StandardOpenOption.WRITE)) {
      written.force(true);
    }
    Files.move(part, target.resolve(DataFolder.FILE));
    return DataFolder.bytesIn(target, DataFolder.ALL_FILES);
  }
}
