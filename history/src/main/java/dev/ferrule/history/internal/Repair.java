package dev.ferrule.history.internal;

import dev.ferrule.history.internal.format.DamagedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * A new file in place of one that is damaged or deleted, with all that could be read of it.
 *
 * @param report what happened, for the log and the health check
 */
record Repair(Store store, String report) {
  /** Opens a history, and repairs it if it cannot be opened as it is. */
  static Repair open(DataFolder folder) throws IOException, SQLException {
    folder.lock();
    try {
      folder.tidy();
      return new Repair(Store.open(folder, 0), "");
    } catch (SQLException | DamagedException e) {
      if (!Database.isDamage(e)) {
        throw e;
      }
      return ofDamaged(folder, null, 0);
    }
  }

  static Repair ofDamaged(DataFolder folder, @Nullable Store open, long lastSequence)
      throws IOException, SQLException {
    Path replacement = folder.replacement();
    int holes;
    try (Database damaged = Database.existing(folder.file())) {
      holes = Salvage.copy(damaged, replacement);
    } catch (SQLException e) {
      // Most likely the disk is full, and half a copy would keep it so.
      Files.deleteIfExists(replacement);
      throw e;
    }
    if (open != null) {
      open.close();
    }
    // The file is read directly only after SQLite has finished with it: closing any handle of a
    // file drops SQLite's locks on it.
    try {
      Salvage.addHiddenRows(folder.file(), replacement);
    } catch (IOException | SQLException e) {
      holes++;
    }
    Path aside = folder.setAside();
    folder.takeReplacement();
    return new Repair(
        Store.open(folder, lastSequence),
        "The history's file was damaged in "
            + holes
            + (holes == 1 ? " place" : " places")
            + ", and has been moved to "
            + aside
            + ". All that could be read of it was kept, and storing goes on. Check the disk.");
  }

  /** A file that is open can be read although it has been deleted. */
  static Repair ofDeleted(DataFolder folder, Store open, long lastSequence)
      throws IOException, SQLException {
    folder.lock();
    Salvage.copy(open.database(), folder.replacement());
    open.close();
    String other =
        Files.exists(folder.file())
            ? " What stood in its place is in " + folder.setAside() + "."
            : "";
    folder.takeReplacement();
    return new Repair(
        Store.open(folder, lastSequence),
        "The history's file in "
            + folder.path()
            + " was deleted while in use, and has been written again."
            + other
            + " To remove or replace a history, stop the gateway first.");
  }
}
