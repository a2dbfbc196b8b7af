package dev.ferrule.importer.internal.table;

import dev.ferrule.importer.internal.Report;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.text.internal.Texts;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds the column that tells rows of the same name apart, such as a service or a circuit. */
final class BlockColumn {
  private static final int FEW = 8;

  private BlockColumn() {}

  /** Gives the entries of one table their sections by that column, if it has one. */
  static void assign(TableLayout layout, List<RegisterRow> entries, Report report) {
    if (!layout.has(Column.BLOCK)) {
      long repeats = repeats(entries, entry -> "");
      layout.spareColumns().stream()
          .filter(
              column ->
                  repeats > 0
                      && canGroup(entries, column)
                      && 2 * repeats(entries, entry -> text(entry, column)) <= repeats)
          .min(
              Comparator.<Integer>comparingLong(
                      column -> repeats(entries, entry -> text(entry, column)))
                  .thenComparingLong(column -> titles(entries, column).size()))
          .ifPresent(
              column -> {
                layout.useAsBlocks(column);
                report.decided(
                    "The column " + Texts.quote(layout.heading(Column.BLOCK)) + " makes the blocks",
                    "it tells rows of the same name apart");
              });
    }
    if (layout.has(Column.BLOCK)) {
      int shared =
          sharedPath(
              entries.stream()
                  .map(entry -> entry.text(Column.BLOCK))
                  .filter(title -> !title.isEmpty())
                  .distinct()
                  .toList());
      for (RegisterRow entry : entries) {
        String title = entry.text(Column.BLOCK);
        entry.section = title.isEmpty() ? entry.section : Words.oneLine(title.substring(shared));
      }
    }
  }

  private static long repeats(List<RegisterRow> entries, Function<RegisterRow, String> group) {
    List<List<String>> names =
        entries.stream()
            .filter(entry -> !entry.isReserved() && !entry.name().isEmpty())
            .map(entry -> List.of(entry.section, group.apply(entry), entry.name()))
            .toList();
    return names.size() - names.stream().distinct().count();
  }

  private static boolean canGroup(List<RegisterRow> entries, int column) {
    Set<String> titles = titles(entries, column);
    return titles.size() <= Math.max(FEW, entries.size() / 3)
        && titles.stream()
            .allMatch(title -> title.isEmpty() || title.matches("(?=.*\\p{L}).{2,60}"));
  }

  private static Set<String> titles(List<RegisterRow> entries, int column) {
    return entries.stream().map(entry -> text(entry, column)).collect(Collectors.toSet());
  }

  private static String text(RegisterRow entry, int column) {
    return Words.meant(entry.row().cell(column).text());
  }

  /** The length of what all titles start with, as com.vendor. does, up to its last dot or slash. */
  private static int sharedPath(List<String> titles) {
    String first = titles.isEmpty() ? "" : titles.get(0);
    for (int end = first.length() - 1; end > 0; end--) {
      String path = first.substring(0, end);
      if ((path.endsWith(".") || path.endsWith("/"))
          && titles.stream().allMatch(title -> title.startsWith(path))) {
        return end;
      }
    }
    return 0;
  }
}
