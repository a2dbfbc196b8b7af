package dev.ferrule.importer.internal;

import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import dev.ferrule.core.UsageException;
import dev.ferrule.importer.internal.Conversion.Reference;
import dev.ferrule.importer.internal.DataType.Kind;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.draft.Draft;
import dev.ferrule.schema.internal.draft.Ids;
import dev.ferrule.schema.internal.draft.SchemaYaml;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Makes the schema of a list of registers, whatever kind of file that came from. */
final class SchemaWriter {
  /** How many values before a register, in address order, it is compared with for an overlap. */
  private static final int OVERLAP_WINDOW = 128;

  private final RegisterList list;
  private final Report report;
  private final IdentityHashMap<Register, String> overlaps = new IdentityHashMap<>();
  private final List<Register> written = new ArrayList<>();
  private int writable;

  SchemaWriter(RegisterList list, Report report) {
    this.list = list;
    this.report = report;
  }

  /** The schema as YAML; nothing if it would have no field. */
  Optional<String> write() {
    findOverlaps();
    Ids ids = new Ids();
    List<Draft.Block> blocks = new ArrayList<>();
    list.registers().stream()
        .collect(Collectors.groupingBy(Register::block, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (title, members) -> {
              String id = ids.add(title.replaceAll("\\([^()]*\\)", ""), "Values");
              blocks.add(
                  new Draft.Block(
                      Draft.keys("id", id, "description", title.equals(id) ? "" : title),
                      fields(members)));
            });
    return written.isEmpty()
        ? Optional.empty()
        : Optional.of(SchemaYaml.write(Draft.of(report.decisions(), list.description(), blocks)));
  }

  /** The last line of the report. */
  String summary() {
    Register first = written.get(0);
    return "%s imported, %s skipped; %s can be written. The first, %s on line %s, is at wire address %s."
        .formatted(
            written.size(),
            report.skipped(),
            writable,
            Texts.quote(first.name()),
            first.location().line(),
            first.storage().range());
  }

  /** Marks both of two overlapping values as doubtful, since nothing tells which is wrong. */
  private void findOverlaps() {
    List<Register> sorted =
        list.registers().stream()
            .sorted(Comparator.comparing(register -> register.storage().range()))
            .toList();
    for (int i = 1; i < sorted.size(); i++) {
      Register register = sorted.get(i);
      for (Register other : sorted.subList(Math.max(0, i - OVERLAP_WINDOW), i)) {
        if (other.storage().collidesWith(register.storage())
            && !isAnotherNameFor(register, other)) {
          overlaps.putIfAbsent(register, overlapWith(other));
          overlaps.putIfAbsent(other, overlapWith(register));
          break;
        }
      }
    }
  }

  private static boolean isAnotherNameFor(Register one, Register other) {
    boolean namesItsValues =
        one.names().isEmpty() != other.names().isEmpty()
            && one.storage().range().equals(other.storage().range());
    return (namesItsValues || one.storage().equals(other.storage()))
        && one.storage().part() == null
        && one.conversion().equals(other.conversion())
        && one.limits().equals(other.limits());
  }

  private static String overlapWith(Register other) {
    return "It overlaps %s (%s) on line %s."
        .formatted(Texts.quote(other.name()), other.storage().range(), other.location().line());
  }

  private List<Draft.Field> fields(List<Register> members) {
    Ids ids = new Ids();
    List<String> names =
        members.stream().map(register -> ids.add(spellable(register.name()), "Value")).toList();
    Map<Reference, String> exponents = new HashMap<>();
    for (int i = 0; i < members.size(); i++) {
      Register register = members.get(i);
      if (register.isNumber() && register.conversion().equals(Conversion.NONE)) {
        AddressRange range = register.storage().range();
        exponents.putIfAbsent(
            new Reference.At(new AddressRange(range.table(), range.start(), 1)), names.get(i));
        if (isExponent(register)) {
          exponents.merge(new Reference.Named(register.name()), names.get(i), (one, other) -> "");
        }
      }
    }
    List<Draft.Field> fields = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      Register register = members.get(i);
      try {
        fields.add(field(register, names.get(i), expression(register, exponents)));
        written.add(register);
      } catch (UsageException e) {
        report.skip(register.location(), String.valueOf(e.getMessage()));
      }
    }
    return fields;
  }

  /** An id starts with a letter, and a leading underscore is no reason to lose the name. */
  private static String spellable(String name) {
    return name.replaceFirst("^_+(?=\\p{L})", "");
  }

  private static boolean isExponent(Register register) {
    Kind kind = register.storage().kind();
    return kind == Kind.EXPONENT
        || (kind == Kind.SIGNED && register.name().matches("(?i).*(_ ?| )(sf|scale ?factor)"));
  }

  private static String expression(Register register, Map<Reference, String> exponents) {
    Conversion conversion = register.conversion();
    String expression = conversion.template();
    for (int i = 0; i < conversion.references().size(); i++) {
      Reference reference = conversion.references().get(i);
      String id = exponents.getOrDefault(reference, "");
      if (id.isEmpty()) {
        throw new UsageException(
            reference instanceof Reference.Named named
                ? "Its factor "
                    + Texts.quote(named.name())
                    + " is neither a number nor one sunssf row of its section."
                : "Its formula needs "
                    + ((Reference.At) reference).address()
                    + ", which is no plain number of its block.");
      }
      expression = expression.replace("{" + i + "}", id);
    }
    String decoder = Expressions.decoder(register);
    if (!conversion.invertible()) {
      // A formula comes from the file as it is, and may not be well typed.
      Schema.EMPTY.adHoc(
          conversion.template().replaceAll("\\{\\d+}", "1").replace(Conversion.RAW, decoder));
    }
    return expression.replace(Conversion.RAW, decoder);
  }

  private Draft.Field field(Register register, String id, String expression) {
    Storage storage = register.storage();
    AddressRange writeAddress = register.writeAddress();
    List<String> doubts = new ArrayList<>(register.doubts());
    Optional.ofNullable(overlaps.get(register)).ifPresent(doubts::add);
    boolean reachable = storage.range().table().writable() || writeAddress != null;
    boolean wanted = register.access().writable() && reachable;
    boolean granted = wanted && doubts.isEmpty() && register.conversion().invertible();
    Limits limits = register.isNumber() ? register.limits() : Limits.NONE;
    boolean exponent = storage.kind() == Kind.EXPONENT && register.isNumber();
    Map<String, String> keys =
        Draft.keys(
            "id", id,
            "description", register.description(),
            "expression", expression,
            "unit", register.unit(),
            "kind", register.isNumber() && register.kind() == Point.Kind.COUNTER ? "counter" : "",
            "bytePosition", storage.kind() == Kind.WIDE_TEXT ? "low" : "",
            "validMin", exponent ? "-10" : "",
            "validMax", exponent ? "10" : "",
            "access",
                granted
                    ? register.access().toString()
                    : storage.range().table().writable() ? "r" : "",
            "writeAddress", granted && writeAddress != null ? writeAddress.toString() : "",
            "min", exponent ? "" : limits.min().map(Conversion::spell).orElse(""),
            "max", exponent ? "" : limits.max().map(Conversion::spell).orElse(""));
    for (String doubt : doubts) {
      report.doubt(
          register.location(),
          Texts.quote(register.name()) + ": " + doubt + (wanted ? " It is read-only for now." : ""),
          wanted);
    }
    if (register.access().writable() && !granted && doubts.isEmpty()) {
      report.note(
          register.location(),
          Texts.quote(register.name())
              + " is read-only, as "
              + (reachable ? "it has a formula." : "an input cannot be written."));
    }
    writable += granted ? 1 : 0;
    return new Draft.Field(doubts.stream().map(doubt -> "Check: " + doubt).toList(), keys);
  }
}
