package dev.ferrule.schema.internal.importer;

import static java.util.stream.Collectors.joining;

import dev.ferrule.core.Access;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.schema.internal.draft.Draft;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One row as a field, and all that is doubtful about it. */
final class ImportedField {
  private static final List<Column> DESCRIBING =
      List.of(Column.DESCRIPTION, Column.INFO, Column.NOTES, Column.CODES);

  final Entry entry;
  final Storage storage;
  final Factor factor;
  final List<String> doubts = new ArrayList<>();
  private final String decoder;
  private final String description;
  private final Access access;
  private final Bounds bounds;

  /** Throws a {@link UsageException} with the reason if the row cannot be imported. */
  ImportedField(Entry entry, Conventions conventions) {
    this.entry = entry;
    if (entry.isReserved() || (entry.name().isEmpty() && entry.type().isEmpty())) {
      throw new UsageException(
          entry.name().isEmpty()
              ? "It has no name and no type."
              : Texts.quote(entry.name()) + " holds no value.");
    }
    storage = Storage.of(entry, conventions, doubts::add);
    factor = Factor.of(entry, conventions, doubts::add);
    Bounds given = storage.type().isNumber() ? Bounds.of(entry, doubts::add) : Bounds.NONE;
    Decoding decoding = new Decoding(entry, storage, factor, given, doubts::add);
    if (factor.changesValue() && !decoding.givesNumber()) {
      throw new UsageException("It has a scale, but is no number. Remove one.");
    }
    if (decoding.givesNumber() && storage.type().isInteger()) {
      new Hints(entry, doubts::add).check(storage, factor, given);
    }
    decoder = decoding.expression();
    description = describe(decoding);
    access = access(conventions);
    bounds = decoding.givesNumber() ? inUnit(given, conventions) : Bounds.NONE;
  }

  /**
   * The field, whose value is also multiplied by ten to the field {@code exponent} unless that is
   * empty.
   */
  Draft.Field toDraft(String id, String exponent) {
    Map<String, String> keys =
        Draft.keys(
            "id",
            id,
            "description",
            description,
            "expression",
            decoder + (exponent.isEmpty() ? "" : " * 10^" + exponent) + factor.arithmetic(),
            "unit",
            factor.unit(),
            "access",
            storage.range().table().writable() ? access.toString() : "");
    keys.putAll(bounds.keys());
    return new Draft.Field(doubts.stream().map(doubt -> "Check: " + doubt).toList(), keys);
  }

  private String describe(Decoding decoding) {
    Stream<String> more =
        DESCRIBING.stream()
            .filter(column -> column != entry.nameColumn() && !decoding.consumed(column))
            .map(entry::wholeText);
    return Stream.concat(Stream.of(entry.name()), more)
        .map(Words::oneLine)
        .filter(text -> !text.isEmpty())
        .distinct()
        .collect(joining(". "));
  }

  private Access access(Conventions conventions) {
    Access asked = askedAccess(conventions);
    boolean partOfRegister =
        storage.type().isByte()
            || (storage.type().kind() == DataType.Kind.SIGNED
                && storage.type().bits() == Byte.SIZE);
    if (asked.writable() && (!storage.range().table().writable() || partOfRegister)) {
      doubts.add(
          (partOfRegister ? "Half a register" : "An input")
              + " cannot be written, so it is read-only.");
      return Access.READ;
    }
    return asked;
  }

  private Access askedAccess(Conventions conventions) {
    String text = Words.withoutFootnote(entry.text(Column.ACCESS));
    return switch (Words.fold(text)) {
      case "r", "ro", "read", "readonly", "l", "lesen", "nurlesen", "lesend", "lesbar" ->
          Access.READ;
      case "w", "wo", "write", "writeonly", "schreiben", "nurschreiben", "schreibend" ->
          Access.WRITE;
      case "rw",
          "wr",
          "readwrite",
          "readandwrite",
          "ls",
          "lesenschreiben",
          "lesenundschreiben",
          "schreibenlesen" ->
          Access.READ_WRITE;
      case "rwp" ->
          doubted(Access.READ_WRITE, "The device wants a password before this is written.");
      case "rwc" ->
          doubted(
              Access.READ, "It is written through a command register, so it is read-only here.");
      case "" -> {
        if (TableNames.writes(entry.text(Column.FUNCTION))) {
          yield Access.READ_WRITE;
        } else if (storage.range().table().writable()) {
          conventions.state(
              "Rows that state no access are read-only",
              "a write should be meant; give them 'access: rw' to allow it");
        }
        yield Access.READ;
      }
      default ->
          doubted(
              Access.READ, "The access " + Texts.quote(text) + " is unknown, so it is read-only.");
    };
  }

  private Access doubted(Access chosen, String doubt) {
    doubts.add(doubt);
    return chosen;
  }

  private Bounds inUnit(Bounds given, Conventions conventions) {
    if (given.equals(Bounds.NONE) || !factor.changesValue()) {
      return given;
    } else if (storage.type().isInteger()
        && given.areRaw(
            factor, new Type.Int(storage.bits(), storage.type().kind() == DataType.Kind.SIGNED))) {
      doubts.add("Its limits fit only the raw number, and are scaled like it.");
      return given.scaled(factor);
    }
    conventions.state("Limits are taken as scaled values, in the row's unit", "that is assumed");
    return given;
  }
}
