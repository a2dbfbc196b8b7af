package dev.ferrule.importer.internal.table;

import dev.ferrule.importer.internal.DataType.Kind;
import dev.ferrule.importer.internal.Register;
import dev.ferrule.importer.internal.Storage;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.importer.internal.table.Codes.Code;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Finds the markers and the names of one row's values. */
final class Decoding {
  private static final List<Column> PROSE =
      List.of(
          Column.CODES,
          Column.RANGE,
          Column.FORMAT,
          Column.UNIT,
          Column.NOTES,
          Column.INFO,
          Column.DESCRIPTION);

  private final Storage storage;
  private final Factor factor;
  private final Consumer<String> doubts;
  private final Set<BigDecimal> markers = new LinkedHashSet<>();
  private final Map<BigInteger, String> names = new LinkedHashMap<>();
  private final Set<Column> consumed = EnumSet.noneOf(Column.class);

  /** Whether its number is a quantity, which a few codes do not make a list of states. */
  private final boolean measures;

  private boolean namesBits;

  Decoding(
      RegisterRow entry,
      Storage storage,
      Factor factor,
      boolean hasFormula,
      RowLimits bounds,
      Consumer<String> doubts) {
    this.measures =
        hasFormula
            || factor.changesValue()
            || !factor.unit().isEmpty()
            || storage.kind() == Kind.REAL;
    this.storage = storage;
    this.factor = factor;
    this.doubts = doubts;
    namesBits = storage.kind() == Kind.BITMAP;
    if (storage.kind() == Kind.EXPONENT) {
      markers.add(BigDecimal.valueOf(0x8000));
    }
    if (!entry.text(Column.MARKER).isEmpty() && storage.isNumber()) {
      List<Code> given = Codes.in(entry.text(Column.MARKER) + " = invalid").list();
      if (given.isEmpty() || !mark(given.get(0))) {
        doubts.accept("The marker " + Texts.quote(entry.text(Column.MARKER)) + " is not applied.");
      }
    }
    if (storage.isNumber() || namesBits) {
      PROSE.stream()
          .filter(column -> column != entry.nameColumn())
          .forEach(column -> read(column, entry.wholeText(column), bounds));
    }
  }

  /** Starts the register, with its markers and names. */
  Register.Builder start(RegisterRow entry) {
    Storage typed =
        namesBits
            ? new Storage(storage.range(), Kind.BITMAP, storage.order(), storage.part())
            : storage;
    Register.Builder register = Register.at(entry.location(), entry.name(), typed);
    markers.forEach(register::marker);
    names.forEach(register::name);
    return register;
  }

  private void read(Column column, String text, RowLimits bounds) {
    if (text.isEmpty()) {
      return;
    } else if (Codes.hintsAtMarker(text) && !markExtremesIn(text)) {
      doubts.accept(
          "It seems to have a marker, which is not applied. Write it like '0x8000 = not available'.");
    }
    Codes codes = Codes.in(text);
    List<Code> rest = new ArrayList<>();
    for (Code code : codes.list()) {
      // Among the states of a mode, "3 = sensor fault" is one more state.
      boolean isState =
          !measures
              && codes.list().size() > 1
              && code.key().signum() >= 0
              && code.key().compareTo(BigDecimal.valueOf(255)) < 0;
      if (isState || !code.meansAbsent() || !mark(code)) {
        rest.add(code);
      }
    }
    boolean bits = !rest.isEmpty() && rest.stream().allMatch(Code::isBit);
    boolean closed =
        !codes.open()
            && (storage.kind() == Kind.ENUM
                || (rest.size() > 1 && !bounds.spanMoreThan(2 * codes.list().size())));
    boolean named =
        !measures
            && storage.kind() != Kind.BCD
            && storage.kind() != Kind.SIGN_MAGNITUDE
            && names.isEmpty()
            && (bits || (closed && !namesBits))
            && name(rest, bits);
    if (codes.alone() && (named || rest.isEmpty())) {
      consumed.add(column);
    }
  }

  /**
   * If the text names the very end of the type's range, such as 65535, takes that for a "no value"
   * marker, whatever words stand around it.
   */
  private boolean markExtremesIn(String text) {
    BigInteger all = BigInteger.ONE.shiftLeft(storage.bits());
    BigInteger half = all.shiftRight(1);
    List<BigInteger> extremes =
        storage.kind() == Kind.SIGNED
            ? List.of(half, half.subtract(BigInteger.ONE))
            : List.of(all.subtract(BigInteger.ONE));
    List<BigInteger> named =
        extremes.stream()
            .filter(
                end ->
                    Words.pattern("\\b(0x" + end.toString(16) + "|" + end + ")\\b")
                        .matcher(text)
                        .find())
            .toList();
    if (!measures || !storage.isInteger() || named.isEmpty()) {
      return false;
    }
    named.forEach(end -> markers.add(new BigDecimal(end)));
    return true;
  }

  private boolean name(List<Code> codes, boolean bits) {
    Map<BigInteger, String> found = new LinkedHashMap<>();
    for (Code code : codes) {
      Optional<BigInteger> key =
          bits
              ? Optional.of(code.key().toBigInteger())
                  .filter(
                      bit ->
                          bit.signum() >= 0
                              && bit.compareTo(BigInteger.valueOf(storage.bits())) < 0)
              : storage.bitsOf(code.key());
      if (key.isEmpty() || code.isBit() != bits || found.put(key.get(), code.label()) != null) {
        return false;
      }
    }
    names.putAll(found);
    namesBits |= bits;
    return true;
  }

  /**
   * Notes a "no value" marker. One with a fraction, such as -3276.8, is a scaled value, and is
   * converted to its raw number.
   */
  private boolean mark(Code code) {
    BigDecimal raw =
        code.key().scale() > 0 && storage.isInteger() ? factor.toRaw(code.key()) : code.key();
    boolean fits = storage.bitsOfMarker(raw).isPresent();
    if (fits) {
      markers.add(raw);
    }
    return fits;
  }

  /** Whether all that a cell says is in the expression. */
  boolean consumed(Column column) {
    return consumed.contains(column);
  }

  boolean givesNumber() {
    return storage.isNumber() && names.isEmpty();
  }
}
