package dev.ferrule.schema.internal.draft;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Makes valid ids of any names, each different from those it made before. */
public final class Ids {
  private static final int MAX_LENGTH = 80;
  private static final Map<String, String> SPELLED_OUT =
      Map.of(
          "ä", "ae", "ö", "oe", "ü", "ue", "Ä", "Ae", "Ö", "Oe", "Ü", "Ue", "ß", "ss", "µ", "u",
          "φ", "phi", "ø", "o");

  private final Set<String> taken = new HashSet<>();
  private final Map<String, Integer> repeats = new HashMap<>();

  /** The name in ASCII letters, digits, {@code _} and single spaces; empty if it has none. */
  public static String ascii(String name) {
    String text = Normalizer.normalize(name, Normalizer.Form.NFC);
    for (Map.Entry<String, String> letter : SPELLED_OUT.entrySet()) {
      text = text.replace(letter.getKey(), letter.getValue());
    }
    String plain =
        Normalizer.normalize(text, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .replaceAll("\\W+", " ")
            .strip();
    return plain.substring(0, Math.min(plain.length(), MAX_LENGTH)).strip();
  }

  /** An id for the name, led by {@code lead} if the name does not start with a letter. */
  public String add(String name, String lead) {
    String plain = ascii(name);
    String wanted = plain.matches("[A-Za-z].*") ? plain : (lead + " " + plain).strip();
    String id = wanted;
    while (!taken.add(id)) {
      id = wanted + " " + (repeats.merge(wanted, 1, Integer::sum) + 1);
    }
    return id;
  }
}
