package dev.ferrule.core.internal.spi;

import dev.ferrule.core.Reading;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A plan for reading a fixed list of points. */
public interface Poll {
  /**
   * Reads them afresh, giving a reading for each in order. Calls may overlap. If the future fails
   * with a {@link DeviceException}, that becomes the reading of every point.
   */
  CompletableFuture<List<Reading>> read();
}
