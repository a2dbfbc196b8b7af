package dev.ferrule.history.internal;

import dev.ferrule.history.internal.format.Pack;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Adds stored segments to the summaries, a few packs at a time. Rewriting a series' summaries costs
 * as much as hundreds of readings, so a large fleet's segments are taken several at once. Each
 * series notes the last segment that it has had, so a pass that was cut short is simply run again.
 */
final class SummaryPass {
  private static final int WORTHWHILE_READINGS_OF_A_SERIES = 200;
  private static final int MOST_PACKS_AT_ONCE = 64;
  private static final int MOST_READINGS_AT_ONCE = 500_000;

  /**
   * Only summarized segments may be deleted. A pass starts once unsummarized readings, at this many
   * bytes each, would fill the room.
   */
  private static final int ROOM_FOR_A_WAITING_READING = 32;

  private final Store store;
  private final Database reader;
  private final Catalogue catalogue;

  /** The last segment of the pass that is under way. */
  private BlockTable.@Nullable Entry goal;

  private int nextPack;

  SummaryPass(Store store, Database reader, Catalogue catalogue) {
    this.store = store;
    this.reader = reader;
    this.catalogue = catalogue;
  }

  /** The sequence up to which all series have their summaries. A migration makes its own. */
  static long doneUpTo(Map<String, Long> state) {
    return Math.max(
        state.getOrDefault(State.SUMMARIZED, 0L), state.getOrDefault(State.OLD_LAST, 0L));
  }

  /** For a new file, or one whose state was damaged: no reading may be counted twice. */
  static void begin(Database database) throws SQLException {
    State.put(
        database,
        State.SUMMARIZED,
        database.number(
            "SELECT max(last) FROM segments WHERE stored <= (SELECT max(stored) FROM chunks)"));
  }

  boolean hasCovered(BlockTable.Entry segment) throws SQLException {
    return segment.last() <= doneUpTo(State.all(reader));
  }

  /**
   * Does one short piece of work, if a pass is under way or worth starting. Returns whether it did.
   */
  boolean stepIfDue(long age, long room) throws SQLException {
    if (goal != null) {
      return step();
    }
    BlockTable blocks = new BlockTable(reader);
    BlockTable.Entry oldest = blocks.after(doneUpTo(State.all(reader))).orElse(null);
    if (oldest == null) {
      return false;
    }
    long waiting = blocks.newest().orElse(oldest).last() + 1 - oldest.first();
    boolean due =
        age - oldest.stored() >= Tally.QUARTER
            || waiting >= (long) WORTHWHILE_READINGS_OF_A_SERIES * catalogue.lastId()
            || waiting >= room / ROOM_FOR_A_WAITING_READING;
    return due && step();
  }

  /** Does one short piece of a pass. Returns false if there is no segment at all. */
  boolean step() throws SQLException {
    BlockTable blocks = new BlockTable(reader);
    BlockTable.Entry last = goal == null ? blocks.newest().orElse(null) : goal;
    if (last == null) {
      return false;
    }
    long done = doneUpTo(State.all(reader));
    int end = Pack.of(catalogue.lastId()) + 1;
    SummaryUpdate update = new SummaryUpdate(reader, catalogue, new Stops(reader));
    int pack = nextPack;
    for (;
        pack < Math.min(end, nextPack + MOST_PACKS_AT_ONCE)
            && update.readings() < MOST_READINGS_AT_ONCE;
        pack++) {
      SummaryUpdate.OfPack part = update.new OfPack(pack);
      blocks.scanSegments(
          pack,
          done,
          last.last(),
          (data, segment) -> part.add(segment, data.blocks(id -> part.lacks(id, segment))));
      part.finish();
    }
    boolean finished = pack >= end;
    store.write(
        () -> {
          update.write(store.database(), last.stored());
          if (finished) {
            State.put(store.database(), State.SUMMARIZED, last.last());
          }
        });
    goal = finished ? null : last;
    nextPack = finished ? 0 : pack;
    return true;
  }
}
