package dev.ferrule.core.internal.spi;

import dev.ferrule.core.Reading;
import java.util.List;

/** Where a watch's readings go. Called on the session's loop, and never blocks. */
public interface Sink {
  /** Hands over one poll or one pushed update. */
  void accept(List<Reading> readings);

  /** Whether the listener has yet to finish with what it was given. */
  boolean isBusy();

  /** Counts polls or samples that were left out. */
  void skipped(long count);
}
