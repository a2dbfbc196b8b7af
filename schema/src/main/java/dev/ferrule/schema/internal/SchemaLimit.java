package dev.ferrule.schema.internal;

import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.text.InvalidFileException;
import java.util.Locale;

/** How much of one thing a whole schema may hold. Loading stops where there is more. */
final class SchemaLimit {
  private final int limit;
  private final String what;
  private long used;

  SchemaLimit(int limit, String what) {
    this.limit = limit;
    this.what = what;
  }

  void take(long amount, YamlNode where) {
    used += amount;
    if (used > limit) {
      throw new InvalidFileException(
          where.location(),
          String.format(Locale.ROOT, "A schema has at most %,d %s. Split it.", limit, what));
    }
  }
}
