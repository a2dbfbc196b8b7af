package dev.ferrule.importer.internal.table;

import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.UsageException;
import dev.ferrule.importer.internal.AccessWords;
import dev.ferrule.importer.internal.Conversion;
import dev.ferrule.importer.internal.DataType.Kind;
import dev.ferrule.importer.internal.Formulas;
import dev.ferrule.importer.internal.ImportOptions.LimitsAre;
import dev.ferrule.importer.internal.Register;
import dev.ferrule.importer.internal.Storage;
import dev.ferrule.importer.internal.TableNames;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.text.Location;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes a register of one row. */
final class RowReader {
  private static final List<Column> DESCRIBING =
      List.of(Column.OTHER_NAME, Column.DESCRIPTION, Column.INFO, Column.NOTES, Column.CODES);

  private final RegisterRow entry;
  private final Conventions conventions;
  private final List<String> doubts;

  /** Doubts about the row's limits. They matter only if the register is writable. */
  private final List<String> doubtsOfLimits = new ArrayList<>();

  private final Storage storage;
  private final Factor factor;
  private final Conversion conversion;
  private final RowLimits bounds;
  private final Decoding decoding;

  /** Throws a {@link UsageException} with the reason if the row cannot be imported. */
  RowReader(RegisterRow entry, Conventions conventions) {
    this.entry = entry;
    this.conventions = conventions;
    this.doubts = new ArrayList<>(entry.doubts);
    if (entry.isReserved() || (entry.name().isEmpty() && entry.type().isEmpty())) {
      throw new UsageException(
          entry.name().isEmpty()
              ? "It has no name and no type."
              : Texts.quote(entry.name()) + " holds no value.");
    }
    storage = StorageResolver.of(entry, conventions, doubts::add);
    Factor stated = Factor.of(entry, conventions, storage.isNumber() ? doubts::add : ignored -> {});
    // A factor in the unit column, such as 0.1 V, does not apply to a flag or a text.
    factor = storage.isNumber() || !entry.text(Column.SCALE).isEmpty() ? stated : Factor.NONE;
    conversion = conversion();
    bounds = storage.isNumber() ? RowLimits.of(entry, doubtsOfLimits::add) : RowLimits.NONE;
    decoding = new Decoding(entry, storage, factor, hasFormula(), bounds, doubts::add);
    if (decoding.givesNumber() && storage.isInteger() && !hasFormula()) {
      new Hints(entry, doubts::add).check(storage, factor, bounds);
    }
    if (entry.isShort && factor.changesValue()) {
      doubts.add("It has fewer cells than the other rows, so its scale may be another column's.");
    }
  }

  /** What the row's own limits show of whether the table's are raw, if it has a scale. */
  Optional<LimitsAre> evidenceOnLimits() {
    return needsLimitsSettled() ? bounds.evidence(factor, storage) : Optional.empty();
  }

  /** {@code given} outranks the row's own evidence on its limits, and {@code usual} does not. */
  Register toRegister(@Nullable LimitsAre given, Optional<LimitsAre> usual) {
    Register.Builder register =
        decoding.start(entry).block(entry.section).conversion(conversion).unit(factor.unit());
    DESCRIBING.stream()
        .filter(column -> column != entry.nameColumn() && !decoding.consumed(column))
        .forEach(column -> register.describe(entry.wholeText(column)));
    if (conventions.hasSmaFormats()
        && storage.isInteger()
        && storage.part() == null
        && !entry.text(Column.FORMAT).isEmpty()) {
      addSmaMarkers(register);
    }
    register.counter(entry.layout().typeText(entry.row()).matches("(?i)acc\\d+"));
    register.limits(limits(Optional.ofNullable(given).or(this::evidenceOnLimits).or(() -> usual)));
    Access access = access();
    doubts.forEach(register::doubt);
    if (access.writable() && decoding.givesNumber()) {
      doubtsOfLimits.forEach(register::doubt);
    }
    return register.access(access).build();
  }

  Location location() {
    return entry.location();
  }

  private boolean hasFormula() {
    return !entry.text(Column.FORMULA).isEmpty();
  }

  private Conversion conversion() {
    if (!hasFormula()) {
      return factor.toConversion();
    } else if (factor.changesValue()) {
      doubts.add("It has both a formula and a scale. Only the formula is used.");
    }
    return Formulas.translate(
        entry.text(Column.FORMULA),
        number -> {
          throw new UsageException(
              "Its formula refers to another register. Write the field by hand.");
        });
  }

  private void addSmaMarkers(Register.Builder register) {
    conventions.state(
        "The lowest signed and the highest unsigned number mean 'no value'",
        "the formats are SMA's, whose devices send those");
    BigInteger range = BigInteger.ONE.shiftLeft(storage.bits());
    register.marker(
        new BigDecimal(
            storage.kind() == Kind.SIGNED ? range.shiftRight(1) : range.subtract(BigInteger.ONE)));
    if (entry.text(Column.FORMAT).matches("(?i)taglist|enum") && storage.bits() == Integer.SIZE) {
      register.marker(BigDecimal.valueOf(0xFF_FFFD));
    }
  }

  private boolean needsLimitsSettled() {
    return decoding.givesNumber()
        && !bounds.areSameEitherWay(factor)
        && (factor.changesValue() || hasFormula());
  }

  private Limits limits(Optional<LimitsAre> settled) {
    if (!needsLimitsSettled() || settled.equals(Optional.of(LimitsAre.SCALED))) {
      return bounds.asGiven();
    } else if (settled.isPresent() && factor.exponent().isEmpty() && !hasFormula()) {
      return bounds.scaled(factor);
    }
    doubtsOfLimits.add(
        "Its limits, %s, may be raw or scaled. Give --limits raw or --limits scaled."
            .formatted(bounds.asGiven()));
    return Limits.NONE;
  }

  private Access access() {
    String text = entry.text(Column.ACCESS);
    if (text.isEmpty()) {
      text = AccessWords.isPlain(entry.text(Column.TYPE)) ? entry.text(Column.TYPE) : "";
    }
    Optional<Access> stated = AccessWords.in(text, entry.layout().heading(Column.ACCESS));
    if (stated.isPresent()) {
      return stated.get();
    } else if (Words.fold(text).equals("rwp")) {
      conventions.state("Rows marked r/wp are writable", "they only want a password first");
      return Access.READ_WRITE;
    } else if (!text.isEmpty()) {
      conventions.state(
          "Rows whose access is " + Texts.quote(text) + " are read-only",
          "that is no plain permission to write");
    } else if (TableNames.writes(entry.text(Column.FUNCTION))) {
      return Access.READ_WRITE;
    } else if (storage.range().table().writable()) {
      conventions.state(
          "Rows that state no access are read-only",
          "a write should be meant; give them 'access: rw' to allow it");
    }
    return Access.READ;
  }
}
