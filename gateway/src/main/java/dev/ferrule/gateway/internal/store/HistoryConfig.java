package dev.ferrule.gateway.internal.store;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.yaml.YamlMapping;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.text.internal.Texts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where readings are kept, and for how long.
 *
 * @param folder null to keep them in memory
 */
public record HistoryConfig(@Nullable Path folder, Duration keep, long maxBytes) {
  private static final String IN_MEMORY = ":memory:";
  private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,7}) ?([MGT])(I?)B");
  private static final long DEFAULT_BYTES = 1_000_000_000;

  public static HistoryConfig read(
      Optional<YamlNode> data, Optional<YamlNode> history, Settings settings) {
    Optional<YamlMapping> keys = history.map(node -> node.mapping("keep", "maxSize"));
    boolean inMemory = data.map(settings::text).equals(Optional.of(IN_MEMORY));
    return new HistoryConfig(
        inMemory ? null : data.map(settings::path).orElse(settings.folder().resolve("data")),
        keys.flatMap(map -> map.optional("keep"))
            .map(settings::interval)
            .orElse(Duration.ofDays(30)),
        keys.flatMap(map -> map.optional("maxSize"))
            .flatMap(node -> settings.as(node, HistoryConfig::bytes))
            .orElse(DEFAULT_BYTES));
  }

  private static long bytes(String text) {
    Matcher size = SIZE.matcher(text);
    if (!size.matches() || Long.parseLong(size.group(1)) == 0) {
      throw new UsageException(
          Texts.quote(text) + " is not a size. Give one from 1MB up, as in 500MB or 2GB.");
    }
    int power = 2 + "MGT".indexOf(size.group(2).toUpperCase(Locale.ROOT));
    return (long)
        (Long.parseLong(size.group(1)) * Math.pow(size.group(3).isEmpty() ? 1000 : 1024, power));
  }
}
