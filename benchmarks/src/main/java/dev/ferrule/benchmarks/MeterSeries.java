package dev.ferrule.benchmarks;

import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * What 20 meters give: for each, 28 floats of 230 ± 1 with full noise, 28 values in tenths that
 * drift by up to 3 steps, 15 rising counters and 14 constants. Each poll is up to 20 ms late.
 */
final class MeterSeries {
  static final int METERS = 20;
  static final int POINTS = 85;
  static final String NOISY_POINT = "p0";

  private static final int NOISY = 28;
  private static final int DRIFTING = NOISY + 28;
  private static final int COUNTERS = DRIFTING + 15;

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Point> points =
      IntStream.range(0, POINTS).mapToObj(MeterSeries::point).toList();
  private final long[][] levels;

  MeterSeries() {
    this(METERS);
  }

  MeterSeries(int meters) {
    levels = new long[meters][POINTS];
    for (long[] meter : levels) {
      Arrays.setAll(meter, i -> random.nextInt(i < DRIFTING ? 5000 : 10_000_000));
    }
  }

  static String device(int meter) {
    return "meter" + meter;
  }

  /**
   * @param seconds since the last poll; the values move as far as they would have in that time
   */
  List<Reading> poll(int meter, Instant due, int seconds) {
    Instant time = due.plusMillis(random.nextInt(20));
    int drift = (int) (3 * Math.sqrt(seconds));
    long[] level = levels[meter];
    List<Reading> readings = new ArrayList<>(POINTS);
    for (int i = 0; i < POINTS; i++) {
      Value value;
      if (i < NOISY) {
        value = Value.of((float) random.nextDouble(229, 231));
      } else if (i < DRIFTING) {
        level[i] += random.nextInt(-drift, drift + 1);
        value = Value.of(level[i] / 10.0);
      } else {
        level[i] += i < COUNTERS ? random.nextInt(10 * seconds) : 0;
        value = Value.of(level[i]);
      }
      readings.add(Reading.good(points.get(i), time, value));
    }
    return readings;
  }

  private static Point point(int i) {
    Type type = i < NOISY ? Type.FLOAT32 : i < DRIFTING ? Type.FLOAT64 : Type.INT64;
    Point.Kind kind = i >= DRIFTING && i < COUNTERS ? Point.Kind.COUNTER : Point.Kind.GAUGE;
    return new Point("p" + i, type, "", Access.READ, "", Limits.NONE, List.of(), kind);
  }
}
