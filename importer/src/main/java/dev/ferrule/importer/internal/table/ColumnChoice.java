package dev.ferrule.importer.internal.table;

import static java.util.Objects.requireNonNull;

import dev.ferrule.importer.internal.AccessWords;
import dev.ferrule.importer.internal.DataType;
import dev.ferrule.importer.internal.Report;
import dev.ferrule.importer.internal.TableNames;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.importer.internal.table.ColumnHeadings.Meaning;
import dev.ferrule.tables.internal.Row;
import dev.ferrule.text.internal.Texts;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Settles what each column of one table means: by the user's word, its heading and its content. */
final class ColumnChoice {
  private static final int SAMPLE_ROWS = 400;
  private static final int FEW_ROWS = 8;
  private static final Pattern ORDER_CODE = Pattern.compile("[A-Za-z]{1,3}\\d{2,5}( .*)?");

  private final List<String> headings;
  private final List<Row> sample;
  private final Map<Column, Integer> chosen = new EnumMap<>(Column.class);
  private final Set<Integer> taken = new HashSet<>();
  private final Report report;

  private ColumnChoice(List<String> headings, List<Row> rows, Report report) {
    int step = 1 + rows.size() / SAMPLE_ROWS;
    this.headings = headings;
    this.sample =
        IntStream.range(0, rows.size())
            .filter(i -> i % step == 0)
            .mapToObj(rows::get)
            .filter(row -> row.filledCells().size() > 1)
            .toList();
    this.report = report;
  }

  static Map<Column, Integer> of(
      List<String> headings, List<Row> rows, ColumnOptions settings, Report report) {
    ColumnChoice choice = new ColumnChoice(headings, rows, report);
    settings.columnsIn(headings).forEach((index, column) -> choice.take(column, index));
    choice.byHeadings();
    choice.byContent();
    choice.preferNamesToCodes(settings.names(Column.NAME));
    choice.chosen.remove(Column.UNUSED);
    return choice.chosen;
  }

  private void take(Column column, int index) {
    chosen.put(column, index);
    taken.add(index);
  }

  private void byHeadings() {
    boolean addressGiven = chosen.keySet().stream().anyMatch(Column::isAddress);
    Map<Integer, Meaning> meanings = new TreeMap<>();
    for (int i = 0; i < headings.size(); i++) {
      Meaning meaning = ColumnHeadings.meaning(headings.get(i)).orElse(null);
      if (meaning != null
          && !taken.contains(i)
          && !(addressGiven && meaning.column().isAddress())
          && fits(meaning, i)) {
        meanings.put(i, meaning);
      }
    }
    leaveOutSecondMap(meanings);
    meanings.entrySet().stream()
        .sorted(Comparator.comparingInt(entry -> entry.getValue().rank()))
        .forEach(
            entry -> {
              Column column = entry.getValue().column();
              column =
                  column == Column.NAME && chosen.containsKey(column) ? Column.OTHER_NAME : column;
              if (column == Column.UNUSED || !chosen.containsKey(column)) {
                take(column, entry.getKey());
              }
            });
  }

  /** Whether what a column holds bears out its heading. */
  private boolean fits(Meaning meaning, int index) {
    List<String> cells = cells(index);
    return switch (meaning.column()) {
      case ADDRESS, REGISTER, HEX, END ->
          cells.isEmpty()
              || sample.stream().filter(row -> AddressNumber.startsOne(row.cell(index))).count()
                  > 0.3 * cells.size();
      case NAME -> meaning.isCertain() || isNaming(cells);
      case LENGTH, SIZE, MIN, MAX, OFFSET, BIT, DECIMALS ->
          meaning.isCertain() || share(cells, text -> text.matches("[-+−]?\\d.*")) > 0.5;
      case TYPE ->
          meaning.isCertain()
              || share(
                      cells,
                      text ->
                          DataType.named(text).isPresent() || TableNames.inCell(text).isPresent())
                  > 0.3;
      default -> true;
    };
  }

  /** Beside "Address SMA" and "Address SunSpec", "Type SunSpec" belongs to the other address. */
  private void leaveOutSecondMap(Map<Integer, Meaning> meanings) {
    List<Integer> addresses =
        meanings.keySet().stream()
            .filter(i -> requireNonNull(meanings.get(i)).column() == Column.ADDRESS)
            .toList();
    if (addresses.size() < 2) {
      return;
    }
    List<String> first = ColumnHeadings.words(headings.get(addresses.get(0)));
    for (String word : ColumnHeadings.words(headings.get(addresses.get(1)))) {
      List<Integer> others =
          meanings.keySet().stream()
              .filter(i -> ColumnHeadings.words(headings.get(i)).contains(word))
              .toList();
      if (!first.contains(word) && others.size() > 2) {
        others.forEach(meanings::remove);
        taken.addAll(others);
      }
    }
  }

  private void byContent() {
    if (Stream.of(Column.DATA_TYPE, Column.TYPE, Column.FORMAT, Column.SIZE)
        .noneMatch(column -> holds(column, ColumnChoice::isType))) {
      infer(Column.DATA_TYPE, "types", cells -> share(cells, ColumnChoice::isType) > 0.6);
    }
    infer(Column.ACCESS, "access rights", cells -> share(cells, AccessWords::isPlain) > 0.8);
    infer(
        Column.TABLE,
        "register types",
        cells ->
            share(cells, text -> text.length() > 3 && TableNames.inCell(text).isPresent()) > 0.8);
    if (!chosen.containsKey(Column.FORMAT)) {
      infer(
          Column.UNIT,
          "units",
          cells -> cells.stream().distinct().count() > 1 && share(cells, Units::isKnown) > 0.6);
    }
    if (Stream.of(Column.NAME, Column.DESCRIPTION, Column.INFO).noneMatch(chosen::containsKey)) {
      infer(Column.NAME, "names", cells -> 2 * cells.size() > sample.size() && isNaming(cells));
    }
  }

  private void infer(Column column, String content, Predicate<List<String>> evidence) {
    for (int i = 0; i < headings.size() && !chosen.containsKey(column); i++) {
      if (!taken.contains(i) && !cells(i).isEmpty() && evidence.test(cells(i))) {
        take(column, i);
        report.decided(
            "Column %s, %s, holds %s"
                .formatted(i + 1, Texts.quote(Words.oneLine(headings.get(i))), content),
            "its cells read as such");
      }
    }
  }

  /** A parameter's code, such as AM027, is a poor name where the row is also described. */
  private void preferNamesToCodes(boolean nameGiven) {
    if (!nameGiven
        && !chosen.containsKey(Column.OTHER_NAME)
        && chosen.containsKey(Column.DESCRIPTION)
        && holds(Column.NAME, text -> ORDER_CODE.matcher(text).matches())) {
      chosen.put(Column.OTHER_NAME, requireNonNull(chosen.get(Column.NAME)));
      chosen.put(Column.NAME, requireNonNull(chosen.remove(Column.DESCRIPTION)));
    }
  }

  private boolean holds(Column column, Predicate<String> content) {
    Integer index = chosen.get(column);
    return index != null && share(cells(index), content) > 0.5;
  }

  private List<String> cells(int index) {
    return sample.stream()
        .map(row -> Words.meant(row.cell(index).text()))
        .filter(text -> !text.isEmpty())
        .toList();
  }

  private static boolean isType(String text) {
    return text.length() > 2 && DataType.named(text).isPresent();
  }

  private static boolean isNaming(List<String> cells) {
    return share(
                cells,
                text -> text.matches("(?s).*\\p{L}.*") && !text.matches("(?i)0x\\p{XDigit}+"))
            > 0.7
        && (cells.size() < FEW_ROWS || 4 * cells.stream().distinct().count() > cells.size());
  }

  private static double share(List<String> cells, Predicate<String> test) {
    return cells.isEmpty() ? 0 : (double) cells.stream().filter(test).count() / cells.size();
  }
}
