package dev.ferrule.mspec.internal.check;

import dev.ferrule.mspec.internal.syntax.Syntax;
import dev.ferrule.mspec.internal.syntax.Syntax.Attribute;
import dev.ferrule.mspec.internal.syntax.Syntax.EnumDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.FieldDecl;
import dev.ferrule.mspec.internal.syntax.Syntax.TypeDecl;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Suggestions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The attributes that reach one field, nearest first. It notes which of them have an effect. */
final class Attributes {
  /** Each name, with where it does something. */
  private static final Map<String, String> PURPOSES =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry(
                  "byteOrder",
                  "numbers of two or more whole bytes, in binary or BCD, and nested types"),
              Map.entry(
                  "bitOrder", "bits, numbers and enums of a fixed size, but not nested types"),
              Map.entry(
                  "encoding",
                  "the strings or numbers that the encoding is made for, but not nested types"),
              Map.entry("unsignedIntegerEncoding", "uint fields"),
              Map.entry("signedIntegerEncoding", "int fields"),
              Map.entry("floatEncoding", "float fields"),
              Map.entry("stringEncoding", "strings"),
              Map.entry("nullBytesHex", "optional fields"),
              Map.entry("rollback", "optional fields"),
              Map.entry("sizeInBytes", "fields on the wire, other than padding"),
              Map.entry("terminator", "fields on the wire, other than padding"),
              Map.entry("stopBefore", "fields on the wire, other than padding"),
              Map.entry("stuffing", "fields on the wire, other than padding"),
              Map.entry("blockSize", "fields on the wire, together with blockChecksum"),
              Map.entry("blockChecksum", "fields on the wire, together with blockSize"),
              Map.entry("propertySizeInBits", "vint and vuint"),
              Map.entry("external", "enums without entries")));

  private static final Set<String> OF_ONE_FIELD =
      Set.of("sizeInBytes", "terminator", "stopBefore", "stuffing", "blockSize", "blockChecksum");

  private final List<Attribute> nearestFirst;
  private final Symbols symbols;

  Attributes(FieldDecl field, Block block, Symbols symbols) {
    this.nearestFirst =
        Stream.concat(field.attributes().stream(), block.attributes.stream()).toList();
    this.symbols = symbols;
  }

  /**
   * The innermost attribute with one of these names. Unlike {@link #use}, this does not count it as
   * having an effect.
   */
  @Nullable Attribute find(String... names) {
    return nearestFirst.stream()
        .filter(a -> Arrays.stream(names).anyMatch(a::is))
        .findFirst()
        .orElse(null);
  }

  /**
   * The innermost attribute with this name. It now counts as having an effect, so it gets no
   * warning.
   */
  @Nullable Attribute use(String name) {
    Attribute attribute = find(name);
    if (attribute != null) {
      symbols.effective.add(attribute.name().at());
    }
    return attribute;
  }

  static Stream<Attribute> allOf(TypeDecl type) {
    return Stream.concat(
        type.attributes().stream(),
        Syntax.fields(type.elements()).flatMap(field -> field.attributes().stream()));
  }

  /** Once all fields are checked: reports each attribute that is unknown, or changed nothing. */
  static void review(
      List<TypeDecl> types, List<EnumDecl> enums, List<FieldDecl> constants, Symbols symbols) {
    for (TypeDecl type : types) {
      for (Attribute attribute : type.attributes()) {
        if (OF_ONE_FIELD.contains(attribute.name().text())) {
          symbols.error(
              attribute.name().at(),
              "Put " + attribute.name().text() + " on the field that holds this type.");
        } else if (attribute.is("byteOrder")
            || (attribute.name().text().endsWith("ncoding")
                && Encodings.isDefault(attribute.text()))) {
          // Specs often repeat their protocol's defaults on every type, so these get no warning.
          symbols.effective.add(firstNamedLike(attribute, type).name().at());
        }
      }
      allOf(type).forEach(attribute -> review(attribute, symbols));
    }
    enums.forEach(type -> type.attributes().forEach(attribute -> review(attribute, symbols)));
    constants.forEach(
        constant -> constant.attributes().forEach(attribute -> review(attribute, symbols)));
  }

  private static Attribute firstNamedLike(Attribute attribute, TypeDecl type) {
    return type.attributes().stream()
        .filter(other -> other.is(attribute.name().text()))
        .findFirst()
        .orElse(attribute);
  }

  private static void review(Attribute attribute, Symbols symbols) {
    String name = attribute.name().text();
    Location at = attribute.name().at();
    if (!PURPOSES.containsKey(name)) {
      reportUnknown(name, at, symbols);
    } else if (name.endsWith("ncoding") && !Encodings.isKnown(attribute.text())) {
      Encodings.reportUnknown(attribute, symbols);
    } else if (!symbols.effective.contains(at)) {
      symbols.warning(
          at,
          "This "
              + name
              + " has no effect. It is for "
              + PURPOSES.get(name)
              + "; and only the nearest one counts.");
    }
  }

  private static void reportUnknown(String name, Location at, Symbols symbols) {
    String advice = Suggestions.didYouMean(name, PURPOSES.keySet());
    if (!advice.isEmpty()) {
      // Ignoring a misspelt byteOrder would give wrong values that look right.
      symbols.error(at, "Unknown attribute '" + name + "'." + advice);
    } else {
      boolean aboutOrder = name.toLowerCase(Locale.ROOT).contains("endian");
      symbols.warning(
          at,
          "The unknown attribute '"
              + name
              + "' is ignored."
              + (aboutOrder ? " Did you mean 'byteOrder'?" : ""));
    }
  }
}
