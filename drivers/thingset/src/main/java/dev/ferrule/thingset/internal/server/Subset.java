package dev.ferrule.thingset.internal.server;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Durations;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Items that are reported together: a subset, or a publication channel of v0.2. */
final class Subset extends DataObject {
  private static final long MILLIS_PER_SECOND = 1000;

  final Set<Item> members = new LinkedHashSet<>();

  /** The switch and the period are items, which v0.6 shows under {@code _Reporting}. */
  final Item enabled;

  private @Nullable Item period;

  Subset(String path, List<Item> members) {
    super(path);
    this.members.addAll(members);
    this.enabled = new Item(setting("sEnable"), Type.BOOL, Value.of(false));
  }

  void reportEvery(Duration every, boolean on) {
    if (every.compareTo(Reporter.TICK) < 0 || every.compareTo(Duration.ofDays(1)) > 0) {
      throw new UsageException("Give a period from " + Durations.format(Reporter.TICK) + " to 1d.");
    }
    boolean inSeconds = every.toMillis() % MILLIS_PER_SECOND == 0;
    long least = inSeconds ? 1 : Reporter.TICK.toMillis();
    Value count = Value.of(inSeconds ? every.toSeconds() : every.toMillis());
    period =
        new Item(setting(inSeconds ? "sPeriod_s" : "sPeriod_ms"), new Type.Int(32, false), count)
            .accepting(offered -> offered.asLong() >= least);
    enabled.set(on);
  }

  /** None if it is not reported by itself. */
  List<Item> settings() {
    return period == null ? List.of() : List.of(enabled, period);
  }

  /** Nothing while it is switched off. */
  Optional<Duration> period() {
    if (period == null || !enabled.value().asBoolean()) {
      return Optional.empty();
    }
    long count = period.value().asLong();
    return Optional.of(
        period.path.endsWith("_ms") ? Duration.ofMillis(count) : Duration.ofSeconds(count));
  }

  List<Item> membersShownTo(Client client) {
    return members.stream().filter(member -> client.has(member.readLevel)).toList();
  }

  private String setting(String name) {
    return "_Reporting/" + path + "/" + name;
  }
}
