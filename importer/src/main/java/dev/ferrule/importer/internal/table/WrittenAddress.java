package dev.ferrule.importer.internal.table;

import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.tables.internal.Cell;
import dev.ferrule.tables.internal.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A row's address as written.
 *
 * @param twin the same address in a second form, which many tables give as it is sent
 */
record WrittenAddress(AddressNumber numeral, @Nullable AddressNumber twin) {
  private static final Pattern TWO_FORMS = Pattern.compile("([^()]{1,20}?)\\s*\\((\\w{2,10})\\)");

  static Optional<WrittenAddress> in(TableLayout layout, Row row) {
    List<AddressNumber> forms = numerals(layout, row);
    if (forms.size() < 2) {
      return forms.stream().findFirst().map(only -> new WrittenAddress(only, null));
    }
    AddressNumber first = forms.get(0);
    AddressNumber second =
        forms.stream()
            .filter(form -> form.number() != first.number())
            .findFirst()
            .orElse(forms.get(1));
    boolean swapped = second.digits() > 0 && second.number() > first.number();
    return Optional.of(
        swapped ? new WrittenAddress(second, first) : new WrittenAddress(first, second));
  }

  /** Every form of the address that the row holds. */
  static List<AddressNumber> numerals(TableLayout layout, Row row) {
    List<AddressNumber> forms = new ArrayList<>();
    for (Column column : layout.addressColumns()) {
      Cell cell = layout.cell(row, column);
      Matcher both = TWO_FORMS.matcher(cell.text());
      for (String text :
          both.matches() ? List.of(both.group(1), both.group(2)) : List.of(cell.text())) {
        AddressNumber.parse(
                new Cell(
                    layout.isWrittenAsReals(column) ? text.replace(".0", "") : text,
                    cell.numeric(),
                    cell.location()),
                layout.isHex(column),
                layout.groupsDigits())
            .ifPresent(forms::add);
      }
    }
    int high = hexByte(layout.cell(row, Column.HIGH_BYTE));
    int low = hexByte(layout.cell(row, Column.LOW_BYTE));
    if (high >= 0 && low >= 0) {
      forms.add(
          new AddressNumber(
              (high << Byte.SIZE) | low, 0, AddressNumber.NONE, AddressNumber.NONE, null));
    }
    return forms;
  }

  private static int hexByte(Cell cell) {
    return AddressNumber.parse(cell, true, false)
        .map(AddressNumber::number)
        .filter(number -> number <= 0xFF)
        .orElse(AddressNumber.NONE);
  }

  /** Whether the second form is another number, and not just the first one in hex. */
  boolean hasDistinctTwin() {
    return twin != null && twin.number() != numeral.number();
  }

  boolean twinConfirms(ImportOptions.Numbering numbering) {
    return twin != null && twin.number() == numeral.wire(numbering);
  }
}
