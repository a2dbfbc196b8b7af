package dev.ferrule.fleet.internal;

import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A growing array of readings that keeps numbers as their bits. As objects, a large fleet's latest
 * readings would live just long enough to keep the garbage collector copying them.
 */
final class ReadingArray {
  private static final byte OBJECT = 0;
  private static final byte FLOAT = 1;
  private static final byte DOUBLE = 2;
  private static final byte INTEGER = 3;

  private byte[] kinds = {};
  private long[] bits = {};
  private @Nullable Instant[] times = {};
  private @Nullable Reading[] objects = {};

  /** Null if none has been set. */
  @Nullable Instant time(int index) {
    return index < times.length ? times[index] : null;
  }

  /** Null if none has been set. */
  @Nullable Quality quality(int index) {
    if (time(index) == null) {
      return null;
    }
    Reading whole = objects[index];
    return whole == null ? Quality.GOOD : whole.quality();
  }

  /** Null if none has been set. A number is rebuilt as a reading of {@code point}. */
  @Nullable Reading get(int index, Point point) {
    Instant time = time(index);
    if (time == null) {
      return null;
    } else if (kinds[index] == OBJECT) {
      return objects[index];
    }
    return Reading.good(
        point,
        time,
        kinds[index] == INTEGER
            ? Value.of(bits[index])
            : new Value.Real(Double.longBitsToDouble(bits[index]), kinds[index] == FLOAT));
  }

  void set(int index, Reading reading) {
    if (index >= kinds.length) {
      grow(index + index / 2 + 1);
    }
    Value value = reading.isGood() ? reading.value() : null;
    if (value instanceof Value.Real real) {
      kinds[index] = real.single() ? FLOAT : DOUBLE;
      bits[index] = Double.doubleToRawLongBits(real.value());
    } else if (value instanceof Value.Int integer && !integer.unsigned()) {
      kinds[index] = INTEGER;
      bits[index] = integer.bits();
    } else {
      kinds[index] = OBJECT;
    }
    times[index] = reading.time();
    objects[index] = kinds[index] == OBJECT ? reading : null;
  }

  private void grow(int length) {
    kinds = Arrays.copyOf(kinds, length);
    bits = Arrays.copyOf(bits, length);
    times = Arrays.copyOf(times, length);
    objects = Arrays.copyOf(objects, length);
  }
}
