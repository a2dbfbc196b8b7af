package dev.ferrule.schema.internal.importer;

import static java.util.stream.Collectors.joining;

import dev.ferrule.core.UsageException;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.draft.Draft;
import dev.ferrule.schema.internal.draft.Ids;
import dev.ferrule.schema.internal.draft.SchemaYaml;
import dev.ferrule.schema.internal.importer.DataType.Kind;
import dev.ferrule.tables.internal.Sheet;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Makes a schema of a CSV or XLSX register table. */
public final class Importer {
  /** How many values before a row, in address order, it is compared with for an overlap. */
  private static final int MAX_CHARACTERS = 4_000_000;

  private static final int OVERLAP_WINDOW = 128;

  private final Report report = new Report();
  private final Path file;

  private Importer(Path file) {
    this.file = file;
  }

  /**
   * Returns the schema as YAML.
   *
   * @param notes takes each decision, and each row that is doubtful or left out
   * @throws InvalidFileException if the file is no register table, or leaves an option open
   */
  public static String toYaml(Path file, ImportOptions options, Consumer<String> notes) {
    return new Importer(file).run(options, notes);
  }

  private String run(ImportOptions options, Consumer<String> notes) {
    Survey survey = new Survey(sheets(), report);
    if (!survey.foundHeadings()) {
      throw new InvalidFileException(
          file
              + ": no row has headings for an address and a name. Head those columns Address and Name, and others Type, Factor, Unit and Access.");
    }
    if (survey.entries().size() > Schema.MAX_FIELDS) {
      throw new InvalidFileException(
          survey.entries().get(Schema.MAX_FIELDS).location(),
          String.format(
              Locale.ROOT,
              "A schema has at most %,d fields. Split the table here.",
              Schema.MAX_FIELDS));
    }
    Conventions conventions = new Conventions(survey, options, report);
    List<ImportedField> fields = new ArrayList<>();
    for (Entry entry : survey.entries()) {
      try {
        fields.add(new ImportedField(entry, conventions));
      } catch (UsageException e) {
        report.skip(entry.location(), String.valueOf(e.getMessage()));
      }
    }
    if (!report.questions().isEmpty()) {
      throw new InvalidFileException(
          report.questions().stream()
              .map(question -> Texts.printable(file + ": " + question))
              .collect(joining("\n")));
    }
    doubtOverlaps(fields);
    List<Draft.Block> blocks = blocks(fields);
    report.lines().forEach(notes);
    int count = blocks.stream().mapToInt(block -> block.fields().size()).sum();
    if (count == 0) {
      throw new InvalidFileException(file + ": no row could be imported.");
    }
    String description = survey.title().isEmpty() ? "Imported register table" : survey.title();
    String yaml = SchemaYaml.write(Draft.of(report.decisions(), description, blocks));
    Schema.parse(SourceFile.of("the imported schema", yaml));
    ImportedField first = fields.get(0);
    notes.accept(
        "%s imported, %s skipped. The first, %s on line %s, is at wire address %s."
            .formatted(
                count,
                report.skipped(),
                Texts.quote(first.entry.name()),
                first.entry.location().line(),
                first.storage.range()));
    return yaml;
  }

  private static void doubtOverlaps(List<ImportedField> fields) {
    List<ImportedField> sorted =
        fields.stream().sorted(Comparator.comparing(field -> field.storage.range())).toList();
    for (int i = 1; i < sorted.size(); i++) {
      ImportedField field = sorted.get(i);
      sorted.subList(Math.max(0, i - OVERLAP_WINDOW), i).stream()
          .filter(other -> other.storage.collidesWith(field.storage))
          .findFirst()
          .ifPresent(
              other ->
                  field.doubts.add(
                      "It overlaps %s (%s) on line %s."
                          .formatted(
                              Texts.quote(other.entry.name()),
                              other.storage.range(),
                              other.entry.location().line())));
    }
  }

  private List<Sheet> sheets() {
    List<Sheet> sheets = dev.ferrule.tables.internal.Table.read(file, Column.HEADINGS);
    long characters =
        sheets.stream()
            .flatMap(sheet -> sheet.rows().stream())
            .flatMap(row -> row.texts().stream())
            .mapToLong(String::length)
            .sum();
    if (characters > MAX_CHARACTERS) {
      throw new InvalidFileException(
          file + ": a table to import has at most 4 million characters. Split it.");
    }
    return sheets;
  }

  private List<Draft.Block> blocks(List<ImportedField> fields) {
    Map<String, List<ImportedField>> sections =
        fields.stream()
            .collect(
                Collectors.groupingBy(
                    field -> field.entry.section(), LinkedHashMap::new, Collectors.toList()));
    Ids ids = new Ids();
    List<Draft.Block> blocks = new ArrayList<>();
    sections.forEach(
        (section, members) -> {
          String id = ids.add(section.replaceAll("\\([^()]*\\)", ""), "Values");
          blocks.add(
              new Draft.Block(
                  Draft.keys("id", id, "description", section.equals(id) ? "" : section),
                  drafts(members)));
        });
    return blocks;
  }

  private List<Draft.Field> drafts(List<ImportedField> members) {
    Ids ids = new Ids();
    List<String> names =
        members.stream().map(field -> ids.add(field.entry.name(), "Value")).toList();
    Map<String, String> exponents = new HashMap<>();
    for (int i = 0; i < members.size(); i++) {
      ImportedField field = members.get(i);
      boolean isExponent =
          field.storage.type().kind() == Kind.EXPONENT
              || (field.storage.type().kind() == Kind.SIGNED && field.entry.name().endsWith("_SF"));
      // A row with no name cannot be referred to.
      if (isExponent && !field.factor.changesValue() && !field.entry.name().isEmpty()) {
        exponents.merge(field.entry.name(), names.get(i), (one, other) -> "");
      }
    }
    List<Draft.Field> drafts = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      ImportedField field = members.get(i);
      String exponent = exponents.getOrDefault(field.factor.exponent(), "");
      if (exponent.isEmpty() && !field.factor.exponent().isEmpty()) {
        report.skip(
            field.entry.location(),
            "Its factor "
                + Texts.quote(field.factor.exponent())
                + " is neither a number nor one sunssf row of its section.");
      } else {
        field.doubts.forEach(
            doubt ->
                report.doubt(
                    field.entry.location(), Texts.quote(field.entry.name()) + ": " + doubt));
        drafts.add(field.toDraft(names.get(i), exponent));
      }
    }
    return drafts;
  }
}
