package dev.ferrule.history.internal;

import java.sql.SQLException;
import java.util.List;

/**
 * A segment turned into blocks. The work is done beforehand, so that writing it holds up commits
 * only briefly.
 */
final class Compaction {
  private final Segment segment;
  private final byte[] order;
  private final List<BlockTable.Row> rows;

  Compaction(Segment segment) {
    this.segment = segment;
    this.order = segment.encodeOrder();
    this.rows =
        segment.packs().stream()
            .map(pack -> BlockTable.Row.of(pack, segment.blocks(pack)))
            .toList();
  }

  /** Call it within a transaction. */
  void write(Database database, long age) throws SQLException {
    new BlockTable(database).write(segment, order, rows, age);
  }
}
