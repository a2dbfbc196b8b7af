package dev.ferrule.importer.internal.table;

import dev.ferrule.importer.internal.DataType.Kind;
import dev.ferrule.importer.internal.Report;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.text.internal.Texts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What the distances between addresses show of widths that a table leaves open. */
final class AddressGaps {
  private static final int ENOUGH_ROWS = 3;
  private static final Pattern CHARACTERS = Words.pattern("(\\d{1,3}) ?(characters|chars|zeichen)");

  private final Map<String, List<RegisterRow>> byType;

  /** The types of which some row has its neighbour at the very next address. */
  private final Set<String> close;

  private final Report report;
  private final Map<String, Integer> widths = new HashMap<>();
  private final boolean textCountsRegisters;

  AddressGaps(List<RegisterRow> entries, Report report) {
    this.report = report;
    this.byType =
        entries.stream()
            .filter(
                entry ->
                    !entry.isReserved()
                        && entry.whole == null
                        && entry.place().numeral().bit() < 0
                        && entry.table().filter(Table::holdsBits).isEmpty())
            .collect(Collectors.groupingBy(AddressGaps::typeOf));
    this.close =
        byType.values().stream()
            .flatMap(List::stream)
            .filter(entry -> entry.gap == 1)
            .map(AddressGaps::typeOf)
            .collect(Collectors.toSet());
    this.textCountsRegisters = textCountsRegisters(entries);
  }

  /** Notes each entry's distance to the one after it. */
  static void measure(List<RegisterRow> entries) {
    for (int i = 0; i + 1 < entries.size(); i++) {
      RegisterRow entry = entries.get(i);
      RegisterRow next = entries.get(i + 1);
      if (entry.layout() == next.layout() && entry.table().equals(next.table())) {
        entry.gap = Math.max(0, next.place().numeral().number() - entry.place().numeral().number());
      }
    }
  }

  /** Whether the 6 of string[6] counts registers in this table, and not bytes. */
  boolean textCountsRegisters() {
    return textCountsRegisters;
  }

  /** The registers of a type such as int, which is 16 bits to some vendors and 32 to others. */
  int registersOfInteger(RegisterRow entry, Consumer<String> doubts) {
    int count = widths.computeIfAbsent(typeOf(entry), this::decide);
    if (count == 1
        && !liesCloseSomewhere(typeOf(entry))
        && (entry.gap == 2 || hasType("u?short"))
        && !hasType("u?dint|u?long|dword")) {
      doubts.accept(
          "Its type may have 16 or 32 bits, and is read with 16. Say which with --type %s=int32."
              .formatted(entry.layout().typeText(entry.row())));
    }
    return count;
  }

  /** Whether rows that have no type lie too far apart to be of one register each. */
  boolean untypedRowsAreWide() {
    List<RegisterRow> untyped = byType.getOrDefault("", List.of());
    return widths.computeIfAbsent(
            "",
            type ->
                untyped.size() > ENOUGH_ROWS
                        && !liesCloseSomewhere(type)
                        && 2 * twoApart(type) > untyped.size()
                    ? 2
                    : 1)
        > 1;
  }

  private int decide(String type) {
    long twoApart = twoApart(type);
    if (liesCloseSomewhere(type) || twoApart < (hasType("u?short") ? 1 : ENOUGH_ROWS)) {
      return 1;
    }
    report.decided(
        "The type " + Texts.quote(type) + " has 32 bits",
        "the next address lies two after such rows, and never one");
    return 2;
  }

  private long twoApart(String type) {
    return byType.getOrDefault(type, List.of()).stream().filter(entry -> entry.gap == 2).count();
  }

  private boolean liesCloseSomewhere(String type) {
    return close.contains(type);
  }

  private boolean hasType(String pattern) {
    return byType.keySet().stream().anyMatch(type -> type.matches(pattern));
  }

  private static String typeOf(RegisterRow entry) {
    return entry.type().isEmpty() ? "" : Words.fold(entry.layout().typeText(entry.row()));
  }

  private boolean textCountsRegisters(List<RegisterRow> entries) {
    int votes = 0;
    for (RegisterRow entry : entries) {
      int size =
          entry
              .type()
              .filter(type -> type.kind() == Kind.TEXT)
              .map(type -> type.bits() / Byte.SIZE)
              .orElse(0);
      Matcher characters = size > 1 ? CHARACTERS.matcher(entry.prose()) : null;
      if (characters != null && characters.find()) {
        votes += Integer.parseInt(characters.group(1)) == 2 * size ? 1 : -1;
      } else if (characters != null && entry.gap > 0 && entry.gap <= size) {
        votes += entry.gap == size ? 1 : -1;
      }
    }
    if (votes > 0) {
      report.decided(
          "The number in a text's type counts registers",
          "the next address or the count of characters shows it");
    }
    return votes > 0;
  }
}
