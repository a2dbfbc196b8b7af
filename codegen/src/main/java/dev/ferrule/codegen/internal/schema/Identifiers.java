package dev.ferrule.codegen.internal.schema;

import com.palantir.javapoet.NameAllocator;
import dev.ferrule.schema.internal.draft.Ids;
import java.util.Locale;
import java.util.stream.Stream;

/** Makes Java names of ids. An instance gives those of one class's methods, each once. */
final class Identifiers {
  private final NameAllocator taken = new NameAllocator();

  Identifiers(String... reserved) {
    Stream.of(
            "clone", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait")
        .forEach(taken::newName);
    Stream.of(reserved).forEach(taken::newName);
  }

  /** {@code heat-pump 2} gives {@code HeatPump2}. */
  static String type(String name) {
    String joined = join(words(name));
    if (!joined.matches("[A-Z].*")) {
      return "Device" + joined;
    }
    // A class named String would hide Java's own from its whole package.
    boolean hides = Class.forName(Object.class.getModule(), "java.lang." + joined) != null;
    return hides ? joined + "Device" : joined;
  }

  /** {@code Phase 1 volts} gives {@code phase1Volts}, and {@code DC_V} gives {@code dcV}. */
  String method(String id) {
    String[] words = words(id);
    int lowered = words[0].matches("[A-Z\\d]+") ? words[0].length() : 1;
    String joined = join(words);
    return taken.newName(
        joined.substring(0, lowered).toLowerCase(Locale.ROOT) + joined.substring(lowered));
  }

  static String capitalized(String word) {
    return word.isEmpty() ? "" : Character.toUpperCase(word.charAt(0)) + word.substring(1);
  }

  private static String[] words(String name) {
    return Ids.ascii(name).split("[ _]+", -1);
  }

  private static String join(String[] words) {
    StringBuilder joined = new StringBuilder();
    for (String word : words) {
      boolean digitsMeet = word.matches("\\d.*") && joined.toString().matches(".*\\d");
      joined.append(digitsMeet ? "_" : "").append(capitalized(word));
    }
    return joined.toString();
  }
}
