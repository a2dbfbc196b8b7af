package dev.ferrule.core.internal.device;

import dev.ferrule.core.Reading;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Passes on only the readings whose value or quality differs from the point's last one. */
public final class Changes {
  private final Map<String, Reading> last = new HashMap<>();

  public List<Reading> filter(List<Reading> readings) {
    return readings.stream().filter(this::isNews).toList();
  }

  private boolean isNews(Reading reading) {
    Reading before = last.put(reading.point().name(), reading);
    return before == null
        || before.quality() != reading.quality()
        || (reading.isGood() && !before.value().equals(reading.value()));
  }
}
