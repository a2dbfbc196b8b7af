package dev.ferrule.core;

import java.util.List;
import java.util.Optional;

/**
 * What became of one write. One that is not sent and has no error was a dry run, or had no change
 * to make. One that is written and has an error did not read back.
 *
 * @param value the value after rounding to the device's nearest step
 * @param error a {@link UsageException} for a value that was not valid, else a {@link
 *     WriteException}
 * @param requests for a dry run, the requests that would be sent
 */
public record WriteResult(
    Point point,
    Value value,
    Outcome outcome,
    Optional<FerruleException> error,
    List<Value.Bytes> requests) {
  public WriteResult {
    requests = List.copyOf(requests);
  }

  /** Returns this result, or throws its error. */
  public WriteResult orThrow() {
    if (error.isPresent()) {
      throw error.get();
    }
    return this;
  }
}
