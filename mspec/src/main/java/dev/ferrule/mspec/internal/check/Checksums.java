package dev.ferrule.mspec.internal.check;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.internal.model.Algorithm;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.Checksum;
import dev.ferrule.wire.codec.Crc;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds a checksum by its name, or makes a CRC from its parameters. */
final class Checksums {
  private static final byte[] CHECK_INPUT = "123456789".getBytes(StandardCharsets.US_ASCII);
  private static final List<String> REQUIRED =
      List.of("width", "poly", "init", "refin", "refout", "xorout");
  private static final List<String> OPTIONAL = List.of("check", "residue", "name");
  private static final Pattern SETTING = Pattern.compile("(\\w+)\\s*=\\s*([^\\s,]+)");

  private Checksums() {}

  /**
   * Reports an unknown name as an error, and then returns some algorithm so that checking can go
   * on.
   */
  static Algorithm find(String name, Location at, Symbols symbols) {
    Optional<Checksum> named = Checksum.named(name);
    if (named.isPresent()) {
      return Algorithm.of(named.get());
    }
    String parameters = name.contains("=") ? name : CrcCatalogue.parametersOf(name);
    try {
      if (parameters != null) {
        return crc(parameters);
      }
      List<String> known =
          new ArrayList<>(Arrays.stream(Checksum.values()).map(Checksum::catalogueName).toList());
      known.addAll(CrcCatalogue.names());
      // Suggest only close names: a far guess would send the user off to try a wrong CRC.
      String advice =
          Suggestions.didYouMean(
              name, known.stream().filter(other -> isNear(name, other)).toList());
      symbols.error(
          at,
          "Unknown checksum "
              + Texts.quote(name)
              + "."
              + advice
              + " Name one of the CRC RevEng catalogue, or LRC, SUM or XOR; or give a CRC's parameters, as in"
              + " \"width=16 poly=0x1021 init=0xFFFF refin=true refout=true xorout=0xFFFF\".");
    } catch (IllegalArgumentException e) {
      symbols.error(at, String.valueOf(e.getMessage()));
    }
    return Algorithm.of(Checksum.SUM);
  }

  /** Compares without the part that most names share. */
  private static boolean isNear(String name, String known) {
    String own = name.substring(name.indexOf('/') + 1);
    return Suggestions.nearest(own, List.of(known.substring(known.indexOf('/') + 1))).isPresent();
  }

  private static Algorithm crc(String text) {
    Map<String, String> settings = settings(text);
    long width = number(settings, "width", Long.SIZE);
    if (width < 1 || width > Long.SIZE) {
      throw new IllegalArgumentException("A CRC's width is from 1 to 64.");
    }
    int bits = (int) width;
    Crc crc =
        new Crc(
            bits,
            number(settings, "poly", bits),
            number(settings, "init", bits),
            flag(settings, "refin"),
            flag(settings, "refout"),
            number(settings, "xorout", bits));
    long found = crc.compute(CHECK_INPUT, 0, CHECK_INPUT.length);
    if (settings.containsKey("check") && found != number(settings, "check", bits)) {
      throw new IllegalArgumentException(
          "These parameters give 0x"
              + Long.toHexString(found)
              + " for \"123456789\", not their check. Compare them with their source.");
    }
    return new Algorithm(crc, bits);
  }

  private static Map<String, String> settings(String text) {
    Map<String, String> settings = new HashMap<>();
    Matcher setting = SETTING.matcher(text.toLowerCase(Locale.ROOT));
    while (setting.find()) {
      String key = setting.group(1);
      if (!(REQUIRED.contains(key) || OPTIONAL.contains(key))
          || settings.put(key, setting.group(2)) != null) {
        throw new IllegalArgumentException(
            Texts.quote(key)
                + " is repeated, or no parameter of a CRC. Give "
                + String.join(", ", REQUIRED)
                + " and, if you like, check.");
      }
    }
    List<String> missing = REQUIRED.stream().filter(key -> !settings.containsKey(key)).toList();
    if (!missing.isEmpty() || !setting.replaceAll("").matches("[\\s,]*")) {
      throw new IllegalArgumentException(
          "Give each parameter of a CRC as NAME=VALUE"
              + (missing.isEmpty() ? "." : ". Missing: " + String.join(", ", missing) + "."));
    }
    return settings;
  }

  private static long number(Map<String, String> settings, String key, int bits) {
    String text = requireNonNull(settings.get(key));
    if (text.matches("0x\\p{XDigit}{1,16}|\\d{1,18}")) {
      long value =
          text.startsWith("0x")
              ? Long.parseUnsignedLong(text.substring(2), 16)
              : Long.parseLong(text);
      if (bits == Long.SIZE || value >>> bits == 0) {
        return value;
      }
    }
    throw new IllegalArgumentException(
        "This CRC's "
            + key
            + " must be a number of up to "
            + bits
            + " bits."
            + (key.equals("poly") ? " Leave out the highest term." : ""));
  }

  private static boolean flag(Map<String, String> settings, String key) {
    String text = requireNonNull(settings.get(key));
    if (!text.matches("true|false")) {
      throw new IllegalArgumentException("A CRC's " + key + " is true or false.");
    }
    return text.equals("true");
  }
}
