package dev.ferrule.importer.internal.table;

import dev.ferrule.core.UsageException;
import dev.ferrule.importer.internal.ByteOrder;
import dev.ferrule.importer.internal.DataType;
import dev.ferrule.importer.internal.DataType.Kind;
import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.importer.internal.ImportOptions.Numbering;
import dev.ferrule.importer.internal.Storage;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.schema.internal.expr.BitRange;
import dev.ferrule.text.internal.Texts;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out where and how one row's value is stored. */
final class StorageResolver {
  private static final Pattern LENGTH =
      Words.pattern(
          "(\\d{1,4})(?:[.,]0+)?[ -]?(bytes?|chars?|characters|zeichen|bits?|words?|worte?|reg\\w*)?");
  private static final Pattern BITS =
      Words.pattern(
          "(?:bits? ?|b)?(\\d{1,2})(?: ?(?:[-–~:]|\\.{2,3}|to|bis) ?(?:bit ?|b)?(\\d{1,2}))?");
  private static final Pattern HIGH_BYTE =
      Words.pattern("\\b(high|upper|hi)[ -]?(byte|8 ?bits?)|\\bmsb\\b");
  private static final int FIRST_HOLDING_REGISTER = 40_001;
  private static final int LONGEST_GUESSED_TEXT = 32;

  private final RegisterRow entry;
  private final Conventions conventions;
  private final Consumer<String> doubts;
  private final AddressNumber numeral;
  private final Numbering numbering;

  private StorageResolver(RegisterRow entry, Conventions conventions, Consumer<String> doubts) {
    this.entry = entry;
    this.conventions = conventions;
    this.doubts = doubts;
    this.numeral = entry.place().numeral();
    this.numbering = conventions.numbering();
  }

  /** Throws a {@link UsageException} with the reason if the row does not tell. */
  static Storage of(RegisterRow entry, Conventions conventions, Consumer<String> doubts) {
    return new StorageResolver(entry, conventions, doubts).storage();
  }

  private Storage storage() {
    boolean runsOn = runsOnFromHoldingRegisters();
    Table table = runsOn ? Table.HOLDING_REGISTERS : table();
    int start = runsOn ? numeral.number() - FIRST_HOLDING_REGISTER : numeral.wire(numbering);
    checkTwin(start);
    Optional<BitRange> part = part();
    if (table.holdsBits()) {
      if (part.isPresent() || numeral.last() > numeral.number() || isWiderThanABit()) {
        throw new UsageException(
            "Its bit, range or type does not fit " + table + ":" + start + ".");
      }
      return Storage.of(table, start, DataType.BOOLEAN, ByteOrder.ABCD);
    }
    WordPairs.Whole whole = entry.whole;
    if (whole != null) {
      return Storage.of(
          table,
          start,
          DataType.of(whole.signed() ? Kind.SIGNED : Kind.UNSIGNED, Integer.SIZE),
          whole.order());
    }
    DataType declared = type(part);
    int count = registers(declared, part);
    return Storage.of(table, start, count, narrowed(declared, part), order(declared, count));
  }

  /** Some programs write 40001 plus the address, also where that passes 49999. */
  private boolean runsOnFromHoldingRegisters() {
    int number = numeral.number();
    boolean beyond =
        number >= 50_000
            && number < FIRST_HOLDING_REGISTER + Table.SIZE
            && (number < 100_000
                || entry.type().filter(type -> type.kind() != Kind.BOOLEAN).isPresent());
    if (numbering != Numbering.MODICON
        || numeral.table() != null
        || !beyond
        || !conventions.hasFiveDigitHoldingRegisters()) {
      return false;
    }
    conventions.state(
        "Numbers above 49999 are 40001 plus a holding register's address",
        "their types fit no other table");
    return true;
  }

  /** A coil is often given a word's type, since that is how programs show it. */
  private boolean isWiderThanABit() {
    return entry
        .type()
        .filter(type -> type.kind() != Kind.BOOLEAN)
        .filter(
            type ->
                type.bits() > Short.SIZE
                    || type.kind() == Kind.REAL
                    || type.kind().isText()
                    || !entry.text(Column.SCALE).matches("|1"))
        .isPresent();
  }

  private void checkTwin(int start) {
    AddressNumber twin = entry.place().twin();
    if (twin == null || entry.place().twinConfirms(numbering)) {
      return;
    } else if (entry.place().hasDistinctTwin()) {
      doubts.accept(
          "Its two addresses disagree: %s is wire address %s, which is used, but the other is %s."
              .formatted(numeral.number(), start, twin.number()));
    } else {
      conventions.state(
          "The second address is not taken for the wire address", "it only repeats the first");
    }
  }

  /** The bits that the row names. Where it names only the first, the width is 0. */
  private Optional<BitRange> part() {
    String text = entry.text(Column.BIT);
    if (text.isEmpty()) {
      if (numeral.bit() == 1
          && entry.layout().addressColumns().stream()
              .anyMatch(
                  column -> entry.cell(column).numeric() && entry.text(column).endsWith(".1"))) {
        doubts.accept("The address is stored as a number, so bit 1 may have been bit 10.");
      }
      return numeral.bit() < 0 ? Optional.empty() : Optional.of(new BitRange(numeral.bit(), 0));
    }
    Matcher bits = BITS.matcher(text);
    if (!bits.matches()) {
      throw new UsageException(Texts.quote(text) + " names no bits. Give one like 3 or 8-15.");
    }
    int one = Integer.parseInt(bits.group(1));
    int other = bits.group(2) == null ? one : Integer.parseInt(bits.group(2));
    return Optional.of(
        new BitRange(Math.min(one, other), one == other ? 0 : Math.abs(one - other) + 1));
  }

  private DataType narrowed(DataType type, Optional<BitRange> part) {
    boolean small = type.bits() > 0 && type.bits() < Short.SIZE;
    if (part.isEmpty()) {
      if (type.kind() == Kind.BOOLEAN
          && type.bits() != 1
          && RowLimits.of(entry, ignored -> {}).isNone()) {
        doubts.accept("No bit is named, so bit 0 is read.");
      }
      return type.bits() == Byte.SIZE && HIGH_BYTE.matcher(entry.name()).find()
          ? type.from(Byte.SIZE)
          : type;
    }
    BitRange bits = part.get();
    if (type.kind().isText()) {
      throw new UsageException("It is text, but names a bit. Write the field by hand.");
    } else if (bits.width() == 0
        && !small
        && type.kind() != Kind.BOOLEAN
        && Units.isKnown(entry.text(Column.UNIT))) {
      if (bits.lowest() > 0) {
        throw new UsageException(
            "It has a unit, but its address names one bit. Give its bits in a column Bit, as in 8-15.");
      }
      doubts.accept("Its address names bit 0, but it has a unit, so the whole register is read.");
      return type;
    } else if (bits.width() > 0) {
      return DataType.of(type.kind() == Kind.BOOLEAN ? Kind.UNSIGNED : type.kind(), bits.width())
          .from(bits.lowest());
    }
    return (small && entry.text(Column.BIT).isEmpty() ? type : DataType.BOOLEAN)
        .from(bits.lowest());
  }

  private Table table() {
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
              + " is no register type, such as Holding, Input or Coil. To leave its column out, give --column ignore=HEADING.");
    } else if (named.isEmpty() && entry.layout().has(Column.TABLE)) {
      doubts.accept("Its register type is empty.");
    }
    return named.orElseGet(conventions::defaultTable);
  }

  private DataType type(Optional<BitRange> part) {
    String text = entry.layout().typeText(entry.row());
    Optional<DataType> type = entry.type();
    boolean explained = entry.layout().code(entry.row()).isPresent();
    if (!text.isEmpty()
        && !explained
        && DataType.named(text).isEmpty()
        && (type.isEmpty() || !entry.text(Column.DATA_TYPE).isEmpty())) {
      throw new UsageException(
          "The type %s is unknown. Explain it with an option like --type %s."
              .formatted(Texts.quote(text), Texts.quote(text + "=int16*0.1")));
    } else if (type.isPresent()) {
      return entry.text(Column.FORMAT).equalsIgnoreCase("ip4")
              && type.get().bits() == Integer.SIZE
              && type.get().kind().isInteger()
          ? DataType.of(Kind.IPV4, Integer.SIZE)
          : type.get();
    } else if (part.isPresent()) {
      return DataType.of(Kind.UNSIGNED, 0);
    } else if (conventions.speaksOfFloats()
        && !entry.layout().has(Column.TYPE)
        && !entry.layout().has(Column.DATA_TYPE)) {
      conventions.state(
          "Rows without a type are 32-bit floats",
          "the table speaks of floats and has no column of types");
      return DataType.of(Kind.REAL, Float.SIZE);
    }
    return guessedType();
  }

  private DataType guessedType() {
    if (length().orElse(1) > 1) {
      throw new UsageException(
          "It has no type, and several registers. Give such rows one with an option like --type =uint32.");
    } else if (length().isEmpty() && conventions.spacing().untypedRowsAreWide()) {
      conventions.ask(
          "The rows have no type, and lie two registers apart. Give --type =float32, --type =uint32 or --type =int32.");
    }
    RowLimits bounds = RowLimits.of(entry, ignored -> {});
    boolean signed = bounds.allowsNegative() || entry.prose().matches("(?is).*\\bsigned\\b.*");
    conventions.state(
        "Rows without a type have 16 bits, and a sign if their limits or words show one",
        "that is assumed; --type =TYPE names another");
    if (!signed
        && bounds.isNone()
        && Codes.in(entry.prose() + "\n" + entry.text(Column.UNIT)).list().isEmpty()) {
      doubts.accept("It has no type, and is read as uint16. If it can be negative, that is wrong.");
    }
    return DataType.of(signed ? Kind.SIGNED : Kind.UNSIGNED, Short.SIZE);
  }

  private int registers(DataType type, Optional<BitRange> part) {
    Optional<Integer> length = length();
    if (type.kind().isText()) {
      return textRegisters(type, length);
    }
    int own = type.registers();
    if (type.bits() > 0 && length.isPresent() && length.get() != own && part.isEmpty()) {
      if (entry.gap == own && length.get() > own) {
        doubts.accept(
            "Its length is %s, but its type and the next address both say %s, which is used."
                .formatted(length.get(), own));
        return own;
      }
      throw new UsageException(
          "Its type takes %s register%s, but its length is %s. Correct one."
              .formatted(own, own == 1 ? "" : "s", length.get()));
    } else if (part.isPresent()) {
      return Math.max(
          own,
          (part.get().lowest() + Math.max(1, part.get().width()) + Short.SIZE - 1) / Short.SIZE);
    } else if (type.bits() == 0
        && length.isEmpty()
        && (type.kind() == Kind.SIGNED || type.kind() == Kind.UNSIGNED)) {
      return conventions.spacing().registersOfInteger(entry, doubts);
    } else if (type.kind() == Kind.REAL && type.bits() == 0 && length.equals(Optional.of(1))) {
      throw new UsageException(
          "It is a float of one register. If that is a scaled integer, give an option like --type float=int16.");
    }
    return length.orElse(own);
  }

  private int textRegisters(DataType type, Optional<Integer> length) {
    int size = type.bits() / Byte.SIZE;
    if (length.isPresent()) {
      // SMA calls all text STR32, whatever its length.
      if (size > 0
          && length.get() != size
          && length.get() != type.registers()
          && entry.gap > 0
          && entry.gap < length.get()) {
        throw new UsageException(
            "Its type takes %s registers, but its length is %s. Correct one."
                .formatted(type.registers(), length.get()));
      }
      return length.get();
    } else if (size > 0) {
      return conventions.spacing().textCountsRegisters() ? size : type.registers();
    } else if (entry.gap == 0 || entry.gap > LONGEST_GUESSED_TEXT) {
      throw new UsageException(
          "It has no length. Give one with an option like --type %s."
              .formatted(Texts.quote(entry.layout().typeText(entry.row()) + "=STR16")));
    }
    conventions.state("Text with no length reaches to the next address", "that is assumed");
    return entry.gap;
  }

  /** In registers, from the address range or the length column. */
  private Optional<Integer> length() {
    int end =
        numeral.last() >= 0
            ? numeral.last()
            : AddressNumber.parse(entry.cell(Column.END), false, entry.layout().groupsDigits())
                .filter(last -> numeral.digits() > 0)
                .map(AddressNumber::number)
                .orElse(AddressNumber.NONE);
    if (end >= 0) {
      // In 40001-02 the end gives only its last digits.
      int last = end < numeral.number() && end < 100 ? numeral.number() / 100 * 100 + end : end;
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
                (Integer.parseInt(length.group(1)) * bitsPer(length.group(2)) + Short.SIZE - 1)
                    / Short.SIZE)
        .filter(count -> count > 0)
        .findFirst();
  }

  private int bitsPer(@Nullable String unit) {
    if (unit == null) {
      return entry.layout().bitsPerLength();
    }
    return unit.matches("(?i)bits?") ? 1 : unit.matches("(?i)[wr].*") ? Short.SIZE : Byte.SIZE;
  }

  private ByteOrder order(DataType type, int count) {
    String column = entry.text(Column.ORDER);
    ByteOrder own = column.isEmpty() ? type.order() : ByteOrder.require(column);
    if (count == 1 || type.kind().isText()) {
      return own == null ? ByteOrder.ABCD : own;
    } else if (own != null) {
      conventions.state(
          "A word order in a row's own type or column is kept", "it is the most specific");
      return own;
    }
    return conventions.wordOrder(entry) == ImportOptions.WordOrder.LOW_FIRST
        ? ByteOrder.CDAB
        : ByteOrder.ABCD;
  }
}
