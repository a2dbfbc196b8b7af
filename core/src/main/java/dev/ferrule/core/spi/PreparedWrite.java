package dev.ferrule.core.spi;

import dev.ferrule.core.Value;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A write that has been checked and encoded. */
public interface PreparedWrite {
  /** What the point should read as afterwards: the given value at the device's nearest step. */
  Value value();

  /** The requests that it takes, for a dry run. */
  List<byte[]> requests();

  /** Sends it, once. Fails with a {@link WriteException}. */
  CompletableFuture<?> send();

  /** Whether a value that was read shows this write to be in effect. */
  default boolean isShownBy(Value read) {
    return value().equals(read);
  }
}
