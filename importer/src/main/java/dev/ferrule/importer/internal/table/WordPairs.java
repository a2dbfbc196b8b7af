package dev.ferrule.importer.internal.table;

import dev.ferrule.importer.internal.ByteOrder;
import dev.ferrule.importer.internal.DataType.Kind;
import dev.ferrule.importer.internal.Report;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.schema.internal.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins two rows that are the high and the low word of one value. */
final class WordPairs {
  private static final String SIDE =
      "(high(?:er)?|hi|upper|msw|msb|h|höherwertige?s?)|(low(?:er)?|lo|lsw|lsb|l|nieder?wertige?s?)";
  private static final Pattern MARK =
      Words.pattern(
          "[ _(\\[,-]*(?<![\\p{L}\\d])(?:"
              + SIDE
              + ")([ _-]?(?:word|wort|bytes?|16 ?bits?|bits|part|reg\\w*))?(?:[)\\]]|\\s*$|(?<=word|wort|byte)\\b)");

  /**
   * Beside one of these words, "high" and "low" name two separate values, and not the two halves of
   * one.
   */
  private static final Pattern THRESHOLD =
      Words.pattern(
          "limit|alarm|thresh|set ?point|warn|level|trip|range|temp|hyst|grenz|schwell|tariff|speed|pressure|state|status");

  private static final Pattern LARGE =
      Words.pattern("energ|total|power|count|hours|time|wh\\b|serial");

  /** The value that two rows make. */
  record Whole(String name, ByteOrder order, boolean signed) {}

  /** A text without its mark. */
  private record Half(String rest, boolean high, boolean certain) {}

  private WordPairs() {}

  /** The entries without the second halves. Each first half then stands for the whole. */
  static List<RegisterRow> join(List<RegisterRow> entries, Report report) {
    List<RegisterRow> joined = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      RegisterRow first = entries.get(i);
      joined.add(first);
      if (i + 1 < entries.size()
          && areNeighbours(first, entries.get(i + 1))
          && joinPair(first, entries.get(i + 1))) {
        report.decided(
            "A high and a low row side by side are one value of 32 bits",
            "their words say so, first on line " + first.location().line());
        i++;
      }
    }
    return joined;
  }

  private static boolean areNeighbours(RegisterRow first, RegisterRow second) {
    return first.gap == 1
        && isWord(first)
        && isWord(second)
        && first.table().filter(Table::holdsBits).isEmpty();
  }

  private static boolean isWord(RegisterRow entry) {
    AddressNumber numeral = entry.place().numeral();
    return numeral.bit() < 0
        && numeral.last() < 0
        && entry
            .type()
            .map(
                type ->
                    (type.kind() == Kind.UNSIGNED || type.kind() == Kind.SIGNED)
                        && Set.of(0, 16, 32).contains(type.bits()))
            .orElse(true);
  }

  private static boolean joinPair(RegisterRow first, RegisterRow second) {
    for (Column column : RegisterRow.PROSE) {
      Half one = half(first.text(column));
      Half other = half(second.text(column));
      if (one != null
          && other != null
          && one.high() != other.high()
          && Words.fold(one.rest()).equals(Words.fold(other.rest()))
          && isMeant(one, first, second)) {
        RegisterRow high = one.high() ? first : second;
        boolean signed =
            high.type().filter(type -> type.kind() == Kind.SIGNED).isPresent()
                || high.prose().matches("(?is).*\\bsigned\\b.*");
        if (Stream.of(Column.SCALE, Column.UNIT)
            .anyMatch(
                scale ->
                    !second.text(scale).isEmpty()
                        && !second.text(scale).equals(first.text(scale)))) {
          first.doubts.add("Its two halves give different scales or units; the first is used.");
        }
        Half named = half(first.name());
        first.whole =
            new Whole(
                named == null || named.rest().isBlank() ? first.name() : named.rest().strip(),
                one.high() ? ByteOrder.ABCD : ByteOrder.CDAB,
                signed);
        return true;
      }
    }
    return false;
  }

  private static boolean isMeant(Half half, RegisterRow first, RegisterRow second) {
    return half.certain()
        || (!THRESHOLD.matcher(half.rest()).find()
            && (second.text(Column.NAME).isEmpty()
                || LARGE.matcher(first.prose() + " " + first.text(Column.UNIT)).find()));
  }

  private static @Nullable Half half(String text) {
    Matcher mark = MARK.matcher(text);
    if (!mark.find()) {
      return null;
    }
    boolean certain = mark.group(3) != null || mark.group().matches("(?is).*[ml]s[wb].*");
    return new Half(
        text.substring(0, mark.start()) + text.substring(mark.end()),
        mark.group(1) != null,
        certain);
  }
}
