package dev.ferrule.importer.internal.table;

import dev.ferrule.importer.internal.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The codes in a cell's free text, such as {@code 0 = Off, 1 = On}.
 *
 * @param open whether the text also speaks of a range of numbers, so that the codes are not all
 * @param alone whether the text holds nothing else
 */
record Codes(List<Code> list, boolean open, boolean alone) {
  private static final String KEY =
      "(?<![^\\s,;|(/])(bit ?)?(0x\\p{XDigit}{1,16}|\\d\\p{XDigit}{1,15}h|[f8]\\p{XDigit}{3,15}h|[-−]?\\d{1,20}(?:(?<=\\d\\d)[.,]\\d{1,3}(?= ?=))?)";
  private static final Pattern ASSIGNED = Words.pattern(KEY + " ?(?:=>?|:(?!\\d\\d)|->|→)\\s*");
  private static final Pattern DASHED = Words.pattern(KEY + " ?[-–] ?(?=\\p{L})");
  private static final Pattern RANGE =
      Words.pattern("\\d ?(-|–|~|\\.{2,3}|…|to|bis) ?\\d|[<>≥≤] ?=? ?\\d");
  private static final Pattern ELLIPSIS =
      Words.pattern("(?<!\\d ?|\\.)(\\.{2,}|…)|\\b(etc|usw|and so on)\\b");
  private static final Pattern ABSENT =
      Words.pattern(
          "not (available|implemented|supported|present|connected|valid|measured|installed|fitted)|unavailable|invalid|missing"
              + "|^(n/?a|n\\.a\\.?|nan)$|\\bno (sensor|value|data|probe|reading|measurement)|(sensor|probe) (fault|error|fail|break|broken|open|short)|disconnected"
              + "|nicht (verfügbar|vorhanden|angeschlossen|implementiert|unterstützt|gültig)|ungültig|fehlt|\\bkeine? (fühler|sensor|wert|messwert|daten)|(fühler|sensor) ?(bruch|fehler|defekt)|kurzschluss");

  /** A number and what it stands for. */
  record Code(BigDecimal key, String label, boolean isBit) {
    boolean meansAbsent() {
      return !isBit && ABSENT.matcher(label).find();
    }
  }

  /** Whether the text may name a marker in a way that is not understood. */
  static boolean hintsAtMarker(String text) {
    return (ABSENT.matcher(text).find()
            ? text.matches("(?is).*(\\d|ffff).*")
            : text.matches("(?is).*\\b0x(80|7f|ff)(00|ff)+\\b.*") && !RowLimits.isRange(text))
        && in(text).list().stream().noneMatch(Code::meansAbsent);
  }

  static Codes in(String text) {
    List<MatchResult> keys = ASSIGNED.matcher(text).results().toList();
    if (keys.isEmpty()) {
      keys = DASHED.matcher(text).results().toList();
      keys = keys.size() > 1 ? keys : List.of();
    }
    List<Code> codes = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      MatchResult key = keys.get(i);
      String label =
          label(
              text.substring(
                  key.end(), i + 1 < keys.size() ? keys.get(i + 1).start() : text.length()));
      if (!label.isEmpty()) {
        codes.add(new Code(number(key.group(2)), label, key.group(1) != null));
      }
    }
    boolean alone = !codes.isEmpty() && keys.get(0).start() == 0;
    return new Codes(
        codes,
        !codes.isEmpty()
            && (ELLIPSIS.matcher(text).find() || (RANGE.matcher(text).find() && hasRangeKey(text))),
        alone);
  }

  private static boolean hasRangeKey(String text) {
    return RANGE
        .matcher(text)
        .results()
        .anyMatch(
            range ->
                text.substring(range.end()).matches("(?s)\\d* ?[=:].*")
                    || text.substring(0, range.start()).matches("(?s)(.*[,;\\n])? ?\\d*"));
  }

  private static String label(String text) {
    String label = Words.oneLine(text).replaceFirst("[ ,;|/.]+$", "");
    return label.endsWith(")") && !label.contains("(")
        ? label.substring(0, label.length() - 1)
        : label;
  }

  private static BigDecimal number(String text) {
    String key = text.toLowerCase(Locale.ROOT).replace('−', '-');
    String hex = key.replaceAll("^0x|h$", "");
    return hex.equals(key)
        ? new BigDecimal(key.replace(',', '.'))
        : new BigDecimal(new BigInteger(hex, 16));
  }
}
