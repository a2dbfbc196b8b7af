package dev.ferrule.msr;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.NumberType;
import dev.ferrule.msr.internal.client.Samples;
import java.util.Arrays;

/**
 * Consecutive samples of one signal. In its arrays each sample has all its numbers together, row by
 * row and member by member.
 */
public final class MsrBlock {
  private final Samples samples;
  private final long missed;

  MsrBlock(Samples samples, long missed) {
    this.samples = samples;
    this.missed = missed;
  }

  public Point signal() {
    return samples.signal().point();
  }

  /** How many samples it has. */
  public int size() {
    return samples.size();
  }

  /** How many samples its times show to be missing since the signal's block before. */
  public long missed() {
    return missed;
  }

  /** Each sample's time, in nanoseconds since 1970 by the server's clock. */
  public long[] times() {
    return samples.times().clone();
  }

  /** All numbers; integers become the nearest double. */
  public double[] doubles() {
    Layout all = samples.layout();
    double[] numbers = new double[all.numbers()];
    if (all.element() == NumberType.TDBL) {
      samples.bytes().asDoubleBuffer().get(numbers);
    } else if (all.element() instanceof NumberType type) {
      Arrays.setAll(numbers, n -> type.getDouble(samples.bytes(), n * type.size()));
    } else {
      Arrays.setAll(numbers, n -> all.typeOf(n).getDouble(samples.bytes(), all.offsetOf(n)));
    }
    return numbers;
  }

  /**
   * All numbers, exactly; a {@code uint64} as its 64 bits.
   *
   * @throws UsageException if the signal holds reals
   */
  public long[] longs() {
    Layout all = samples.layout();
    long[] numbers = new long[all.numbers()];
    if (all.element() instanceof NumberType type) {
      Arrays.setAll(numbers, n -> type.getLong(samples.bytes(), n * type.size()));
    } else {
      Arrays.setAll(numbers, n -> all.typeOf(n).getLong(samples.bytes(), all.offsetOf(n)));
    }
    return numbers;
  }

  /** One sample, with its time. */
  public Reading reading(int index) {
    return samples.reading(signal(), index);
  }
}
