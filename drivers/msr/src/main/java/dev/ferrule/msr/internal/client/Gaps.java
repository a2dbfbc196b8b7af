package dev.ferrule.msr.internal.client;

import java.util.HashMap;
import java.util.Map;

/** Finds missing samples from their times, since a server that skips some does not say so. */
public final class Gaps {
  /**
   * What is missing in or before a block.
   *
   * @param next the block's sample that follows the longest pause
   */
  public record Gap(long missed, int next) {}

  private final Map<String, Long> lastTimes = new HashMap<>();

  /**
   * Compares a block with the signal's one before. A late cycle that the next ones make up for is
   * no gap, and neither is a task that is a little slow throughout.
   */
  public Gap find(Samples samples) {
    long[] times = samples.times();
    double period = samples.period();
    Long known = lastTimes.put(samples.signal().name(), times[times.length - 1]);
    long before = known == null ? times[0] - Math.round(period) : known;
    long longest = times[0] - before;
    int next = 0;
    for (int i = 1; i < times.length; i++) {
      if (times[i] - times[i - 1] > longest) {
        longest = times[i] - times[i - 1];
        next = i;
      }
    }
    if (period == 0 || Math.round((double) longest / period) < 2) {
      return new Gap(0, next);
    }
    long expected = Math.round((double) (times[times.length - 1] - before) / period);
    return new Gap(Math.max(0, expected - times.length), next);
  }

  void forget() {
    lastTimes.clear();
  }
}
