package dev.ferrule.history.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Loop;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;

/** Where readings are kept, in the order they came. Thread-safe. */
public interface History extends HistoryReader {
  /**
   * How storing goes.
   *
   * @param stored readings stored since it was opened
   * @param dropped readings that were lost before they could be stored
   * @param trouble why nothing can be stored; empty while all is well
   * @param warning what someone should look into, though readings are stored; or empty
   */
  record Status(long stored, long dropped, String trouble, String warning, Extent extent) {}

  /**
   * Opens or makes a history.
   *
   * @param loop its clock, and where it does its work
   * @throws UsageException if the folder cannot be had
   */
  static History open(HistoryConfig config, Loop loop, Logger log) {
    return SqliteHistory.open(config, loop, log);
  }

  /** Never blocks: the readings are stored within a moment. */
  void add(String device, List<Reading> readings);

  /** Stores what has been added, now. If the disk refuses, it goes on waiting. */
  void flush();

  /** Notes that a device is no longer watched, so that its last values do not count as holding. */
  void removed(String device);

  /**
   * The cursor of this name, where it was left. A new one starts after all that is stored.
   *
   * @param limit the most readings that may wait for it; past that the oldest are dropped
   */
  Cursor cursor(String name, long limit);

  /**
   * Readings that wait for one of these cursors are not deleted for their age. Other cursors keep
   * their positions, but protect no readings. Until this is first called, every cursor protects its
   * readings.
   */
  void holdFor(Set<String> cursors);

  /** Takes another age and size. The folder stays. */
  void reconfigure(HistoryConfig config);

  Status status();

  /** Stores what is waiting, and where the cursors are. */
  @Override
  void close();
}
