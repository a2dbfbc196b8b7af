package dev.ferrule.history.internal;

import dev.ferrule.history.internal.format.DamagedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A history of either format, read from outside the gateway. */
final class FolderReader extends ViewReader {
  private final Path folder;
  private final Deque<Database> opened = new ArrayDeque<>();
  private final View view;
  private final long alive;

  private FolderReader(Path folder) throws IOException {
    this.folder = folder;
    try {
      // Open the format 1 file first: the gateway deletes it as soon as the migration ends.
      Path oldPath = folder.resolve(DataFolder.OLD_FILE);
      Database old = Files.exists(oldPath) ? kept(Database.existing(oldPath)) : null;
      Database main = kept(Database.existing(folder.resolve(DataFolder.FILE)));
      long version = Schema.versionOf(main);
      if (version != Schema.VERSION) {
        old = version == OldFile.VERSION ? main : old;
        main = kept(Database.inMemory());
        Schema.prepare(main);
      }
      view = viewOf(main, old);
      OldFile file = view.old();
      alive = Math.max(State.get(main, State.ALIVE), file == null ? 0 : file.end());
    } catch (SQLException | DamagedException e) {
      close();
      throw unreadable(e);
    }
  }

  static FolderReader open(Path folder) throws IOException {
    DataFolder.requireHistory(folder);
    return new FolderReader(folder);
  }

  private static View viewOf(Database main, @Nullable Database old) throws SQLException {
    List<View> view = new ArrayList<>();
    main.snapshot(
        () -> {
          Catalogue catalogue = new Catalogue(main);
          OldFile file = old == null ? null : new OldFile(old, catalogue);
          long last =
              Math.max(State.get(main, State.COMPACTED), file == null ? 0 : file.lastSequence());
          List<Segment> recent = Journal.load(main, catalogue, last);
          view.add(new View(main, catalogue, recent, file, State.get(main, State.MIGRATED)));
        });
    return view.get(0);
  }

  @Override
  <T> T ask(Query<T> query) throws IOException {
    try {
      return query.ask(view);
    } catch (SQLException | DamagedException e) {
      throw unreadable(e);
    }
  }

  @Override
  long watchedUntil() {
    return alive;
  }

  @Override
  public Map<String, List<String>> points() {
    return view.catalogue().points();
  }

  @Override
  public Extent extent() throws IOException {
    return ask(now -> now.extent(DataFolder.bytesIn(folder, DataFolder.ALL_FILES)));
  }

  @Override
  public void close() {
    while (!opened.isEmpty()) {
      opened.pop().closeQuietly();
    }
  }

  private Database kept(Database database) {
    opened.push(database);
    return database;
  }
}
