package dev.ferrule.msr.internal.client;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.msr.internal.Layout;
import dev.ferrule.msr.internal.frames.Times;
import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * One signal's part of a {@code <data>}.
 *
 * @param times in nanoseconds since 1970
 * @param period the nanoseconds expected between two samples; zero if unknown
 */
public record Samples(Variable signal, long[] times, ByteBuffer bytes, double period) {
  public int size() {
    return times.length;
  }

  /** Of all samples together. */
  public Layout layout() {
    return new Layout.Repeat(signal.layout(), size());
  }

  public Reading reading(Point point, int index) {
    Instant time = Times.instant(times[index]);
    Layout one = signal.layout();
    return Reading.good(signal.pointFor(point), time, one.decode(bytes, index * one.size()));
  }
}
