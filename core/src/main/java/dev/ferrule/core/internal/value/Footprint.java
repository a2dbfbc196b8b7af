package dev.ferrule.core.internal.value;

import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import java.util.List;
import java.util.Map;

/**
 * About how many bytes of memory a value takes. Queues are limited by this rather than by a count,
 * since one reading may hold a bit or a megabyte.
 */
public final class Footprint {
  private static final int READING = 96;
  private static final int VALUE = 32;
  private static final int MEMBER = 96;

  private Footprint() {}

  public static long of(List<Reading> readings) {
    long bytes = 0;
    for (Reading reading : readings) {
      bytes += of(reading);
    }
    return bytes;
  }

  public static long of(Reading reading) {
    return READING + (reading.isGood() ? of(reading.value()) : VALUE + reading.reason().length());
  }

  public static long of(Map<String, Value> members) {
    return members.entrySet().stream()
        .mapToLong(member -> MEMBER + member.getKey().length() + of(member.getValue()))
        .sum();
  }

  public static long of(Value value) {
    if (value instanceof Value.Array array) {
      return VALUE + array.elements().stream().mapToLong(Footprint::of).sum();
    } else if (value instanceof Value.Struct struct) {
      return VALUE + of(struct.members());
    } else if (value instanceof Value.Text text) {
      return 2L * (VALUE + text.value().length());
    }
    return VALUE + (value instanceof Value.Bytes bytes ? bytes.value().length : 0L);
  }
}
