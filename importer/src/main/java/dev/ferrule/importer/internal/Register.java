package dev.ferrule.importer.internal;

import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import dev.ferrule.core.UsageException;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One value of a device, in terms that no longer depend on the kind of file.
 *
 * @param block what it is listed under; empty for nothing
 * @param markers the stored bits that mean "no value"
 * @param names by the stored bits or, for a bit map, by the bit's number
 * @param limits in its unit
 * @param writeAddress where it is written, if not where it is read
 * @param doubts why its value may be wrong. With any, it is not writable.
 */
public record Register(
    Location location,
    String name,
    String description,
    String block,
    Storage storage,
    Set<BigInteger> markers,
    Map<BigInteger, String> names,
    Conversion conversion,
    String unit,
    Point.Kind kind,
    Access access,
    Limits limits,
    @Nullable AddressRange writeAddress,
    List<String> doubts) {

  /** Whether it gives a number, and not a name, text or a boolean. */
  public boolean isNumber() {
    return storage.isNumber() && names.isEmpty();
  }

  /** Starts a read-only value that is given as it is stored. */
  public static Builder at(Location location, String name, Storage storage) {
    return new Builder(location, name, storage);
  }

  /** Collects what a file says of one value. */
  public static final class Builder {
    private final Location location;
    private final String name;
    private final Storage storage;
    private final Set<String> descriptions = new LinkedHashSet<>();
    private final Set<BigInteger> markers = new LinkedHashSet<>();
    private final Map<BigInteger, String> names = new LinkedHashMap<>();
    private final List<String> doubts = new ArrayList<>();
    private String block = "";
    private Conversion conversion = Conversion.NONE;
    private String unit = "";
    private Point.Kind kind = Point.Kind.GAUGE;
    private Access access = Access.READ;
    private Limits limits = Limits.NONE;
    private @Nullable AddressRange writeAddress;

    private Builder(Location location, String name, Storage storage) {
      this.location = location;
      this.name = Words.oneLine(name);
      this.storage = storage;
      describe(name);
    }

    /** Adds to the description, which starts with the name as the file spells it. */
    public Builder describe(String text) {
      if (!text.isBlank()) {
        descriptions.add(Words.oneLine(text));
      }
      return this;
    }

    public Builder block(String title) {
      block = title;
      return this;
    }

    /** Adds a marker, given as the number that the registers then hold. */
    public Builder marker(BigDecimal number) {
      storage
          .bitsOfMarker(number)
          .ifPresentOrElse(
              markers::add,
              () ->
                  doubt(
                      "The marker "
                          + Texts.quote(number.toString())
                          + " does not fit its type, and is not applied."));
      return this;
    }

    public Builder name(BigInteger key, String label) {
      // An expression has no way to escape its quote.
      String text = Words.oneLine(label).replace('\'', '’');
      // A name that stands twice would not tell a write which number is meant.
      names.put(key, names.containsValue(text) ? text + " (" + key + ")" : text);
      return this;
    }

    public Builder conversion(Conversion given) {
      conversion = given;
      return this;
    }

    public Builder unit(String given) {
      unit = Words.oneLine(given);
      return this;
    }

    public Builder counter(boolean rises) {
      kind = rises ? Point.Kind.COUNTER : Point.Kind.GAUGE;
      return this;
    }

    public Builder access(Access given) {
      access = given;
      return this;
    }

    public Builder limits(Limits given) {
      limits = given;
      return this;
    }

    public Builder writeAddress(AddressRange first) {
      writeAddress =
          first.table() == storage.range().table() && first.start() == storage.range().start()
              ? null
              : first;
      return this;
    }

    public Builder doubt(String doubt) {
      doubts.add(doubt);
      return this;
    }

    /** Throws a {@link UsageException} if what was said does not fit together. */
    public Register build() {
      Register register =
          new Register(
              location,
              name,
              String.join(". ", descriptions),
              block,
              storage,
              markers.isEmpty() ? Set.of() : markers,
              names.isEmpty() ? Map.of() : names,
              conversion,
              unit,
              kind,
              access,
              limits,
              writeAddress,
              List.copyOf(doubts));
      if (!register.isNumber() && !conversion.equals(Conversion.NONE)) {
        throw new UsageException("It has a scale, but is no number. Remove one.");
      }
      if (register.isNumber()
          && limits.min().isPresent()
          && limits.max().isPresent()
          && limits.min().get().compareTo(limits.max().get()) > 0) {
        throw new UsageException("Its minimum is above its maximum. Correct them.");
      }
      return register;
    }
  }
}
