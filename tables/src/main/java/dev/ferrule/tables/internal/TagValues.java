package dev.ferrule.tables.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.spi.SimulatedValues;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * A simulator's memory, by a tag list's names or by any address.
 *
 * @param parse gives nothing for text that is not meant as an address
 */
public record TagValues<A>(
    TagList<A> tags,
    Function<String, Optional<A>> parse,
    Function<A, Value> read,
    BiConsumer<A, Value> write)
    implements SimulatedValues {
  @Override
  public Value get(String point) {
    Tag<A> tag = tags.find(point).orElse(null);
    return tag == null ? read.apply(address(point)) : tag.fromRaw(read.apply(tag.address()));
  }

  @Override
  public void set(String point, Value value) {
    Tag<A> tag = tags.find(point).orElse(null);
    if (tag == null) {
      write.accept(address(point), value);
    } else {
      write.accept(tag.address(), tag.unscaled(value));
    }
  }

  private A address(String point) {
    return parse
        .apply(point)
        .orElseThrow(
            () ->
                new UsageException(
                    Texts.quote(point)
                        + " is no address, and no name of the URI's tag list."
                        + Suggestions.didYouMean(
                            point, tags.tags().stream().map(tag -> tag.point().name()).toList())));
  }
}
