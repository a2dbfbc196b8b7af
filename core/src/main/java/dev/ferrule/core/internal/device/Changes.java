package dev.ferrule.core.internal.device;

import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Passes on only the readings whose value or quality differs from the last that it passed on. */
public final class Changes {
  private final double deadband;
  private final Map<String, Reading> passedOn = new HashMap<>();

  public Changes() {
    this(0);
  }

  /** A number counts as changed only once it has moved by more than {@code deadband}. */
  public Changes(double deadband) {
    this.deadband = deadband;
  }

  public List<Reading> filter(List<Reading> readings) {
    List<Reading> news = new ArrayList<>();
    for (Reading reading : readings) {
      Reading before = passedOn.get(reading.point().name());
      if (before == null
          || before.quality() != reading.quality()
          || (reading.isGood() && differ(before.value(), reading.value()))) {
        passedOn.put(reading.point().name(), reading);
        news.add(reading);
      }
    }
    return news;
  }

  private boolean differ(Value before, Value now) {
    boolean withinDeadband =
        deadband > 0
            && isNumber(before)
            && isNumber(now)
            && Math.abs(now.asDouble() - before.asDouble()) <= deadband;
    return !withinDeadband && !before.equals(now);
  }

  private static boolean isNumber(Value value) {
    return value instanceof Value.Int || value instanceof Value.Real;
  }
}
