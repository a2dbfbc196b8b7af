package dev.ferrule.schema.internal.read;

import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Table;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a device was found to refuse. Devices change, so none of it is believed for long. */
final class Quirks {
  static final Duration FIRST_RETRY = Duration.ofSeconds(2);
  static final Duration LONGEST_RETRY = Duration.ofMinutes(1);
  static final Duration LIFETIME = Duration.ofMinutes(10);
  private static final int MAX_KEPT = 65_536;

  private record Missing(Reply refusal, long retryAt, long pause) {}

  /** Values that are refused even when asked for alone. */
  private final Map<AddressRange, Missing> missing = new HashMap<>();

  /** Stretches that no request may hold the whole of. */
  private final Set<AddressRange> barriers = new HashSet<>();

  /** Gaps that are taken for holes without proof, which is not enough to part a value's inputs. */
  private final Set<AddressRange> presumedHoles = new HashSet<>();

  private final Map<Table, Integer> limits = new EnumMap<>(Table.class);
  private long firstLearntAt;
  private long version;

  /** Changes whenever a plan should be made anew. */
  long version() {
    return version;
  }

  void forgetIfOld(long now) {
    if (!isEmpty()
        && (now - firstLearntAt >= LIFETIME.toNanos()
            || missing.size() + barriers.size() + presumedHoles.size() > MAX_KEPT)) {
      missing.clear();
      barriers.clear();
      presumedHoles.clear();
      limits.clear();
      version++;
    }
  }

  void learnMissing(Reply refusal, long now) {
    changing(now);
    long pause = FIRST_RETRY.toNanos();
    missing.put(refusal.range(), new Missing(refusal, now + pause, pause));
  }

  void learnBarrier(AddressRange stretch, long now) {
    changing(now);
    barriers.add(stretch);
  }

  void presumeHole(AddressRange stretch, long now) {
    changing(now);
    presumedHoles.add(stretch);
  }

  void learnLimit(Table table, int limit, long now) {
    changing(now);
    limits.merge(table, limit, Math::min);
  }

  void learnReadable(AddressRange value) {
    if (missing.remove(value) != null) {
      version++;
    }
  }

  /** How the device refused this value, if it is missing. */
  @Nullable Reply refusalOf(AddressRange value) {
    Missing known = missing.get(value);
    return known == null ? null : known.refusal();
  }

  /** Whether it is time to ask for a missing value again. Each yes puts the next further off. */
  boolean takeRetry(AddressRange value, long now) {
    Missing known = missing.get(value);
    if (known == null || now - known.retryAt() < 0) {
      return false;
    }
    long pause = Math.min(2 * known.pause(), LONGEST_RETRY.toNanos());
    missing.put(value, new Missing(known.refusal(), now + pause, pause));
    return true;
  }

  int limit(Table table) {
    return limits.getOrDefault(table, Table.SIZE);
  }

  List<AddressRange> obstacles(Table table) {
    return Stream.concat(missing.keySet().stream(), barriers.stream())
        .filter(range -> range.table() == table)
        .toList();
  }

  List<AddressRange> presumedHoles(Table table) {
    return presumedHoles.stream().filter(range -> range.table() == table).toList();
  }

  private void changing(long now) {
    if (isEmpty()) {
      firstLearntAt = now;
    }
    version++;
  }

  boolean hasNone() {
    return isEmpty() && presumedHoles.isEmpty();
  }

  private boolean isEmpty() {
    return missing.isEmpty() && barriers.isEmpty() && limits.isEmpty();
  }
}
