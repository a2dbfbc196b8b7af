package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.history.internal.format.JournalEntry;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One open history file, and every change to it. Commits may come from one thread while another
 * compacts, migrates and deletes. Each change is one transaction, so a kill leaves it done or not.
 */
final class Store implements AutoCloseable {
  private final Database writer;
  private final Database reader;
  private final Catalogue catalogue;
  private final SummaryPass summaryPass;
  private final long lastStored;
  private volatile View view;

  /**
   * @param folder null for a history in memory
   * @param leastLast a sequence that is known to have been given out
   */
  static Store open(@Nullable DataFolder folder, long leastLast) throws IOException, SQLException {
    List<Database> opened = new ArrayList<>();
    try {
      Database writer = folder == null ? Database.inMemory() : Database.create(folder.file());
      opened.add(writer);
      Schema.prepare(writer);
      if (folder == null) {
        return new Store(writer, writer, null, leastLast);
      }
      folder.rememberFile();
      opened.add(Database.existing(folder.file()));
      if (Files.exists(folder.oldFile())) {
        opened.add(Database.existing(folder.oldFile()));
      }
      return new Store(writer, opened.get(1), opened.size() > 2 ? opened.get(2) : null, leastLast);
    } catch (IOException | SQLException | RuntimeException e) {
      opened.forEach(Database::closeQuietly);
      throw e;
    }
  }

  private Store(Database writer, Database reader, @Nullable Database oldDatabase, long leastLast)
      throws SQLException {
    this.writer = writer;
    this.reader = reader;
    this.catalogue = new Catalogue(writer);
    OldFile old = oldDatabase == null ? null : new OldFile(oldDatabase, catalogue);
    if (old != null && !state().containsKey(State.OLD_LAST)) {
      write(() -> Migration.begin(old, writer));
    }
    if (!state().containsKey(State.SUMMARIZED)) {
      write(() -> SummaryPass.begin(writer));
    }
    this.summaryPass = new SummaryPass(this, reader, catalogue);
    this.lastStored = Math.max(0, writer.number("SELECT max(stored) FROM segments"));
    Map<String, Long> state = state();
    long last = leastLast;
    for (Map.Entry<String, Long> known : state.entrySet()) {
      String name = known.getKey();
      if (name.startsWith(State.POSITION)
          || Set.of(State.COMPACTED, State.OLD_LAST).contains(name)) {
        last = Math.max(last, known.getValue());
      }
    }
    long migrated = state.getOrDefault(State.MIGRATED, 0L);
    this.view = new View(reader, catalogue, Journal.load(writer, catalogue, last), old, migrated);
  }

  View view() {
    return view;
  }

  /** The age at which its newest segment was stored, as of when it was opened. */
  long lastStored() {
    return lastStored;
  }

  Database database() {
    return writer;
  }

  SummaryPass summaryPass() {
    return summaryPass;
  }

  Map<String, Long> state() throws SQLException {
    return State.all(writer);
  }

  /** Readers and cursors see the readings only once they are in the file. */
  synchronized void commit(List<Batch> batches, List<Stops.Stop> stops, Map<String, Long> state)
      throws SQLException {
    Segment segment = view.newest();
    JournalEntry entry = encode(batches, segment.last() + 1);
    write(
        () -> {
          if (!entry.runs().isEmpty()) {
            writer.update("INSERT INTO journal VALUES (?, ?)", segment.last() + 1, entry.bytes());
          }
          for (Stops.Stop stop : stops) {
            stop.save(writer);
          }
          State.putAll(writer, state);
        });
    if (!entry.runs().isEmpty()) {
      segment.add(entry);
    }
  }

  private JournalEntry encode(List<Batch> batches, long first) {
    JournalEntry.Writer entry = new JournalEntry.Writer();
    long sequence = first;
    for (Batch batch : batches) {
      List<Reading> readings = batch.readings().get();
      int[] series = catalogue.idsOf(batch.device(), readings);
      for (int i = 0; i < series.length; i++) {
        entry.add(sequence++, series[i], readings.get(i));
      }
    }
    return entry.finish();
  }

  /** Ends the segment that readings go into, so that it can be compacted. */
  synchronized void seal() {
    if (!view.newest().isEmpty()) {
      List<Segment> recent = new ArrayList<>(view.recent());
      recent.add(new Segment(view.newest().last() + 1));
      view = view.withRecent(recent);
    }
  }

  /** Turns the oldest sealed segment into blocks. Returns whether there was one. */
  boolean compact(long age) throws SQLException {
    if (view.recent().size() == 1) {
      return false;
    }
    Segment segment = view.recent().get(0);
    Compaction compaction = new Compaction(segment);
    synchronized (this) {
      write(
          () -> {
            compaction.write(writer, age);
            writer.update("DELETE FROM journal WHERE first <= ?", segment.last());
            State.put(writer, State.COMPACTED, segment.last());
          });
      view = view.withRecent(view.recent().subList(1, view.recent().size()));
    }
    return true;
  }

  /** Moves the next readings of the old file into blocks. Returns whether there were any. */
  boolean migrate(OldFile old, long maxBytes) throws SQLException {
    Migration step = Migration.next(old, view, maxBytes).orElse(null);
    if (step == null) {
      return false;
    }
    synchronized (this) {
      write(() -> step.write(writer));
      view = view.withOld(old, step.last());
    }
    return true;
  }

  synchronized void forgetOld() {
    view = view.withOld(null, view.migrated());
  }

  @Override
  public synchronized void close() {
    if (view.old() != null) {
      view.old().close();
    }
    reader.closeQuietly();
    writer.closeQuietly();
  }

  synchronized void write(Database.Work work) throws SQLException {
    int[] newSeries = new int[1];
    writer.transaction(
        () -> {
          newSeries[0] = catalogue.save(writer);
          work.run();
        });
    catalogue.saved(newSeries[0]);
  }
}
