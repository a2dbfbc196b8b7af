package dev.ferrule.importer.internal.table;

import dev.ferrule.core.UsageException;
import dev.ferrule.tables.internal.Row;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the rows of a CSV file in which a separator that should have been quoted has moved cells
 * under the wrong headings.
 */
final class StrayCommas {
  /** With so many sound rows to show what the columns hold, a moved one can be put back. */
  private static final int ENOUGH_ROWS = 10;

  private final String separator;
  private final int headed;
  private final int lastDecisive;
  private final int usualWidth;
  private final long soundRows;

  StrayCommas(String separator, TableLayout layout, List<Row> rows) {
    this.separator = separator;
    this.headed = layout.headings().size();
    this.lastDecisive = layout.lastDecisiveColumn();
    Map.Entry<Integer, Long> usual =
        rows.stream()
            .filter(row -> row.width() >= headed && row.texts().size() <= headed)
            .collect(Collectors.groupingBy(Row::width, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .max(Map.Entry.comparingByValue())
            .orElse(Map.entry(headed, 0L));
    this.usualWidth = usual.getKey();
    this.soundRows = usual.getValue();
  }

  /**
   * The row as it was meant: the same one if no cell that matters has moved.
   *
   * @throws UsageException if that cannot be told
   */
  Row mend(Row row) {
    boolean spills = row.texts().size() > headed;
    if (separator.isEmpty() || (!spills && row.width() <= usualWidth)) {
      return row;
    }
    List<Integer> inProse =
        IntStream.range(1, row.texts().size()).filter(i -> followsSpace(row, i)).boxed().toList();
    if (inProse.isEmpty()
        ? !spills || (lastDecisive < headed - 1 && !splitsNumber(row))
        : inProse.get(0) > lastDecisive) {
      return row;
    } else if (soundRows < ENOUGH_ROWS || inProse.size() != row.width() - usualWidth) {
      throw new UsageException(
          "It has more cells than there are headings, so they stand under the wrong ones. Put the cell that holds %s in quotes."
              .formatted(Texts.quote(separator)));
    }
    Row mended = row;
    for (int i = inProse.size() - 1; i >= 0; i--) {
      mended = mended.joined(inProse.get(i), separator + " ");
    }
    return mended;
  }

  /** Whether it lacks a cell that nearly all rows have, so that its later ones may have moved. */
  boolean isShort(Row row) {
    return !separator.isEmpty()
        && soundRows >= ENOUGH_ROWS
        && row.width() < headed
        && row.width() > row.texts().size();
  }

  /**
   * Whether a number with a decimal comma, such as 0,1, was split over two cells of a
   * comma-separated file.
   */
  private boolean splitsNumber(Row row) {
    return separator.equals(",")
        && IntStream.rangeClosed(0, lastDecisive)
            .anyMatch(
                i ->
                    row.cell(i).text().matches("-?0")
                        && row.cell(i + 1).text().matches("0*[1-9]\\d?\\D*"));
  }

  /** A comma in prose has a space after it, and one that parts cells has none. */
  private static boolean followsSpace(Row row, int column) {
    Location start = row.cell(column).location();
    return !row.cell(column).isEmpty() && start.file().text().startsWith(" ", start.offset());
  }
}
