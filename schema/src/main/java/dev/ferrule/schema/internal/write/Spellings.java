package dev.ferrule.schema.internal.write;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.schema.internal.expr.Notation;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.nio.ByteBuffer;
import java.text.Normalizer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads the text that enums, bit sets and notations print. */
final class Spellings {
  private static final int MAX_LISTED_LENGTH = 300;
  private static final Pattern OCTET = Pattern.compile("25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d");
  private static final Pattern GROUP = Pattern.compile("\\p{XDigit}{1,4}");

  private Spellings() {}

  /** The key of this name. A key's own number does too, for where several share a name. */
  static long keyOf(String name, Map<Long, String> names) {
    List<Long> keys =
        names.entrySet().stream()
            .filter(entry -> composed(entry.getValue()).equals(composed(name)))
            .map(Map.Entry::getKey)
            .toList();
    if (keys.size() > 1) {
      throw new UsageException(
          Texts.quote(name) + " stands for each of " + keys + ". Give the number that you mean.");
    }
    return keys.stream()
        .findFirst()
        .or(
            () ->
                names.keySet().stream()
                    .filter(k -> name.equals(Long.toUnsignedString(k)))
                    .findAny())
        .orElseThrow(() -> unknown(name, names.values()));
  }

  /** The number in which exactly the named bits are set. */
  static long bitsOf(List<Value> set, List<String> names) {
    Map<Long, String> byNumber = new LinkedHashMap<>();
    names.forEach(name -> byNumber.put((long) byNumber.size(), name));
    long bits = 0;
    for (Value name : set) {
      bits |= 1L << keyOf(name.asText(), byNumber);
    }
    return bits;
  }

  /** The {@code length} bytes that {@code notation} prints as this text. */
  static byte[] bytesOf(String text, Notation notation, int length) {
    try {
      byte[] bytes =
          switch (notation) {
            case HEX, EUI48 -> Hex.parse(text);
            case IPV4 -> octets(text);
            case IPV6 -> groups(text, length);
          };
      if (bytes.length != (notation == Notation.EUI48 ? Notation.EUI48_BYTES : length)) {
        throw new IllegalArgumentException("It has " + bytes.length + " bytes");
      }
      return ByteBuffer.allocate(length).put(length - bytes.length, bytes).array();
    } catch (IllegalArgumentException e) {
      String example = Texts.clip(notation.format(new byte[length]), MAX_LISTED_LENGTH);
      throw new UsageException(
          Texts.quote(text) + " does not fit this field. Write it like " + example + ".", e);
    }
  }

  /** Some systems keep an accent apart from its letter, and nobody can see the difference. */
  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  private static byte[] octets(String text) {
    String[] parts = text.split("\\.", -1);
    byte[] bytes = new byte[parts.length];
    for (int i = 0; i < parts.length; i++) {
      bytes[i] = (byte) Integer.parseInt(matching(OCTET, parts[i]));
    }
    return bytes;
  }

  private static byte[] groups(String text, int length) {
    int gap = text.indexOf("::");
    if (gap < 0) {
      return groups(text);
    }
    byte[] head = groups(text.substring(0, gap));
    byte[] tail = groups(text.substring(gap + 2));
    if (head.length + tail.length >= length) {
      throw new IllegalArgumentException("Nothing is left for :: to stand for");
    }
    return ByteBuffer.allocate(length).put(head).put(length - tail.length, tail).array();
  }

  private static byte[] groups(String text) {
    String[] parts = text.isEmpty() ? new String[0] : text.split(":", -1);
    ByteBuffer bytes = ByteBuffer.allocate(2 * parts.length);
    for (String part : parts) {
      bytes.putShort((short) Integer.parseInt(matching(GROUP, part), 16));
    }
    return bytes.array();
  }

  private static String matching(Pattern pattern, String part) {
    if (!pattern.matcher(part).matches()) {
      throw new IllegalArgumentException(Texts.quote(part) + " is malformed");
    }
    return part;
  }

  private static UsageException unknown(String name, Collection<String> names) {
    String listed = names.stream().distinct().map(Texts::quote).collect(Collectors.joining(", "));
    return new UsageException(
        "%s is not among %s.%s"
            .formatted(
                Texts.quote(name),
                Texts.clip(listed, MAX_LISTED_LENGTH),
                Suggestions.didYouMean(name, names)));
  }
}
