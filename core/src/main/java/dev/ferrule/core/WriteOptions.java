package dev.ferrule.core;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Extra care to take with writes. Immutable; start from {@link #DEFAULT}. */
public final class WriteOptions {
  public static final WriteOptions DEFAULT = new WriteOptions(null, false, Duration.ZERO, false);

  private final @Nullable Duration verifyWithin;
  private final boolean onlyIfChanged;
  private final Duration minimumInterval;
  private final boolean dryRun;

  private WriteOptions(
      @Nullable Duration verifyWithin,
      boolean onlyIfChanged,
      Duration minimumInterval,
      boolean dryRun) {
    this.verifyWithin = verifyWithin;
    this.onlyIfChanged = onlyIfChanged;
    this.minimumInterval = minimumInterval;
    this.dryRun = dryRun;
  }

  /** Reads each point back, and gives it this long to show the new value. */
  public WriteOptions verifiedWithin(Duration settlingTime) {
    return new WriteOptions(settlingTime, onlyIfChanged, minimumInterval, dryRun);
  }

  /**
   * Reads each point first and leaves it alone if it has the value, sparing the device's memory.
   */
  public WriteOptions onlyIfChanged() {
    return new WriteOptions(verifyWithin, true, minimumInterval, dryRun);
  }

  /** Refuses to write a point that this {@link Device} wrote less than {@code interval} ago. */
  public WriteOptions atMostEvery(Duration interval) {
    return new WriteOptions(verifyWithin, onlyIfChanged, interval, dryRun);
  }

  /** Checks and encodes the values, but sends no write. It may read what encoding needs. */
  public WriteOptions dryRun() {
    return new WriteOptions(verifyWithin, onlyIfChanged, minimumInterval, true);
  }

  public Optional<Duration> settlingTime() {
    return Optional.ofNullable(verifyWithin);
  }

  public boolean isOnlyIfChanged() {
    return onlyIfChanged;
  }

  public Duration minimumInterval() {
    return minimumInterval;
  }

  public boolean isDryRun() {
    return dryRun;
  }
}
