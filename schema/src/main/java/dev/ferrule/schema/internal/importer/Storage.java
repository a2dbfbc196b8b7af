package dev.ferrule.schema.internal.importer;

import static java.util.stream.Collectors.joining;

import dev.ferrule.core.UsageException;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.schema.internal.importer.DataType.Kind;
import dev.ferrule.schema.internal.importer.DataType.Order;
import dev.ferrule.schema.internal.importer.ImportOptions.Numbering;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where and how a row's value is stored.
 *
 * @param bit the one bit of the registers that holds it, or -1
 */
record Storage(AddressRange range, int bit, DataType type, Order order) {
  private static final Pattern LENGTH =
      Words.pattern(
          "(\\d{1,4})(?:[.,]0+)?[ -]?(bytes?|chars?|characters|zeichen|bits?|words?|worte?|reg\\w*)?");
  private static final int MAX_REGISTERS = 125;

  /** Throws a {@link UsageException} with the reason if the row does not tell. */
  static Storage of(Entry entry, Conventions conventions, Consumer<String> doubts) {
    Numbering numbering = conventions.numbering();
    Numeral numeral = entry.place().numeral();
    Table table = table(entry, numbering, conventions, doubts);
    int start = numeral.wire(numbering);
    int bit =
        entry.text(Column.BIT).matches("\\d{1,2}")
            ? Integer.parseInt(entry.text(Column.BIT))
            : numeral.bit();
    if (bit < 0 && !entry.text(Column.BIT).isEmpty()) {
      throw new UsageException(
          Texts.quote(entry.text(Column.BIT)) + " is not one bit. Give a number from 0.");
    }
    DataType type =
        table.holdsBits()
            ? new DataType(Kind.BOOLEAN, 0, null)
            : type(entry, bit, conventions, doubts);
    int count = table.holdsBits() ? 1 : registers(entry, type, bit);
    if (start < 0 || start + count > Table.SIZE) {
      throw new UsageException(
          "It would lie at wire address %s, outside 0 to 65535. Check --addresses."
              .formatted(start));
    } else if (table.holdsBits()
        ? (bit >= 0
            || numeral.last() > numeral.number()
            || entry
                .type()
                .filter(named -> named.kind() != Kind.BOOLEAN && named.bits() > Short.SIZE)
                .isPresent())
        : bit >= count * Short.SIZE) {
      throw new UsageException("Its bit, range or type does not fit " + table + ":" + start + ".");
    }
    Numeral twin = entry.place().twin();
    if (twin != null && !entry.place().twinConfirms(numbering)) {
      if (entry.place().hasDistinctTwin()) {
        doubts.accept(
            "Its two addresses disagree: %s is wire address %s, which is used, but the other is %s."
                .formatted(numeral.number(), start, twin.number()));
      } else {
        conventions.state(
            "The second address is not taken for the wire address", "it only repeats the first");
      }
    }
    if (bit == 1
        && entry.layout().addressColumns().stream()
            .anyMatch(
                column -> entry.cell(column).numeric() && entry.text(column).endsWith(".1"))) {
      doubts.accept("The address is stored as a number, so bit 1 may have been bit 10.");
    } else if (bit < 0 && type.kind() == Kind.BOOLEAN && !table.holdsBits()) {
      doubts.accept("No bit is named, so bit 0 is read.");
      bit = 0;
    }
    return new Storage(
        new AddressRange(table, start, count), bit, type, order(entry, type, count, conventions));
  }

  private static Table table(
      Entry entry, Numbering numbering, Conventions conventions, Consumer<String> doubts) {
    Numeral numeral = entry.place().numeral();
    Optional<Table> named = entry.table();
    if (numbering == Numbering.MODICON && numeral.table() == null) {
      Table digit =
          numeral
              .modiconTable()
              .orElseThrow(
                  () ->
                      new UsageException(
                          numeral.number()
                              + " is no Modicon number: those start with 0, 1, 3 or 4."));
      if (digit == Table.COILS && numeral.digits() < 5 && named.isPresent()) {
        return named.get();
      } else if (named.isPresent() && named.get() != digit) {
        doubts.accept(
            "Its first digit says %s, which is used, but the table says %s."
                .formatted(digit, named.get()));
      }
      return digit;
    } else if (entry.ownTable().isEmpty() && !entry.text(Column.TABLE).isEmpty()) {
      throw new UsageException(
          Texts.quote(entry.text(Column.TABLE))
              + " is no register type. Write Holding, Input, Coil or Discrete input.");
    } else if (named.isEmpty() && entry.layout().has(Column.TABLE)) {
      doubts.accept("Its register type is empty.");
    }
    return named.orElseGet(conventions::defaultTable);
  }

  private static DataType type(
      Entry entry, int bit, Conventions conventions, Consumer<String> doubts) {
    for (Column column : List.of(Column.DATA_TYPE, Column.TYPE)) {
      String text = entry.text(column);
      if (DataType.named(text).isPresent()) {
        break;
      } else if (!text.isEmpty()
          && (column == Column.DATA_TYPE || entry.type().isEmpty())
          && TableNames.inCell(text).isEmpty()) {
        throw new UsageException(
            "The type "
                + Texts.quote(text)
                + " is unknown or cannot be decoded. Write one like U16, S32, Float32 or STR16.");
      }
    }
    if (bit >= 0) {
      return new DataType(Kind.BOOLEAN, entry.type().map(DataType::bits).orElse(0), null);
    } else if (entry.type().isPresent()) {
      return entry.type().get();
    } else if (conventions.speaksOfFloats()
        && !entry.layout().has(Column.TYPE)
        && !entry.layout().has(Column.DATA_TYPE)) {
      conventions.state(
          "Rows without a type are 32-bit floats",
          "the table speaks of floats and has no column of types");
      return new DataType(Kind.REAL, 32, null);
    } else if (length(entry).orElse(1) > 1 || !entry.text(Column.FORMAT).matches("(?i)(fix\\d)?")) {
      throw new UsageException("It has no known type. Give one like U16, S32 or Float32.");
    }
    boolean signed = Bounds.of(entry, ignored -> {}).allowsNegative();
    doubts.accept("It has no type, and is read as " + (signed ? "int16." : "uint16."));
    return new DataType(signed ? Kind.SIGNED : Kind.UNSIGNED, Short.SIZE, null);
  }

  private static int registers(Entry entry, DataType type, int bit) {
    Optional<Integer> length = length(entry);
    int own = (type.bits() + Short.SIZE - 1) / Short.SIZE;
    boolean text = type.kind() == Kind.TEXT || type.kind() == Kind.HEX;
    // In string(8) beside a length of 8 registers, the 8 counts registers too.
    boolean countsRegisters = text && length.equals(Optional.of(type.bits() / Byte.SIZE));
    if (own > 0 && length.isPresent() && length.get() != own && !countsRegisters) {
      throw new UsageException(
          "Its type takes %s register%s, but its length is %s. Correct one."
              .formatted(own, own == 1 ? "" : "s", length.get()));
    }
    int usual = type.kind() == Kind.REAL || bit >= Short.SIZE ? 2 : 1;
    int count = length.orElse(own > 0 || text ? own : usual);
    if (count == 0) {
      throw new UsageException("It has no length. Give one, or a type like STR16.");
    } else if (text
        ? count > MAX_REGISTERS
        : (count > 4 || count == 3 || (type.kind() == Kind.REAL && count == 1))) {
      throw new UsageException(
          "A value of its type and %s register%s cannot be decoded."
              .formatted(count, count == 1 ? "" : "s"));
    }
    return count;
  }

  /** In registers, from the address range or the length column. */
  private static Optional<Integer> length(Entry entry) {
    Numeral numeral = entry.place().numeral();
    if (numeral.last() >= 0) {
      // In 40001-02 the end gives only its last digits.
      int last =
          numeral.last() < numeral.number() && numeral.last() < 100
              ? numeral.number() / 100 * 100 + numeral.last()
              : numeral.last();
      if (last < numeral.number()) {
        throw new UsageException("Its range of addresses descends.");
      }
      return Optional.of(last - numeral.number() + 1);
    }
    return Stream.of(Column.LENGTH, Column.SIZE)
        .map(column -> LENGTH.matcher(entry.text(column)))
        .filter(Matcher::matches)
        .map(
            length ->
                (Integer.parseInt(length.group(1)) * bitsPer(length.group(2), entry)
                        + Short.SIZE
                        - 1)
                    / Short.SIZE)
        .filter(count -> count > 0)
        .findFirst();
  }

  private static int bitsPer(@Nullable String unit, Entry entry) {
    if (unit == null) {
      return entry.layout().bitsPerLength();
    }
    return unit.matches("(?i)bits?") ? 1 : unit.matches("(?i)[wr].*") ? Short.SIZE : Byte.SIZE;
  }

  private static Order order(Entry entry, DataType type, int count, Conventions conventions) {
    String column = entry.text(Column.ORDER);
    Order own =
        column.isEmpty()
            ? type.order()
            : Order.named(column)
                .orElseThrow(
                    () ->
                        new UsageException(
                            Texts.quote(column)
                                + " is no byte order. Write ABCD, CDAB, BADC or DCBA."));
    if (count == 1 || type.kind() == Kind.TEXT || type.kind() == Kind.HEX) {
      return own != null && own.swapsBytes() ? Order.BADC : Order.ABCD;
    } else if (own != null) {
      conventions.state(
          "A word order in a row's own type or column is kept", "it is the most specific");
      return own;
    }
    return conventions.wordOrder(entry) == ImportOptions.WordOrder.LOW_FIRST
        ? Order.CDAB
        : Order.ABCD;
  }

  int bits() {
    return range.count() * Short.SIZE;
  }

  /** The registers as an expression names them, the most significant first. */
  String registers() {
    String words =
        order.swapsWords()
            ? IntStream.range(0, range.count())
                .mapToObj(i -> range.table() + ":" + (range.end() - 1 - i))
                .collect(joining(", "))
            : range.toString();
    return order.swapsBytes() ? "swapbytes(" + words + ")" : words;
  }

  /** Flags within a word, and a register's two bytes, share addresses by design. */
  boolean collidesWith(Storage other) {
    boolean parts = (bit >= 0 || type.isByte()) || (other.bit >= 0 || other.type.isByte());
    return range.overlaps(other.range)
        && (!parts
            || (range.equals(other.range) && bit == other.bit && type.kind() == other.type.kind()));
  }
}
