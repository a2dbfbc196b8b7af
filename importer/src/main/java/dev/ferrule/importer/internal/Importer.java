package dev.ferrule.importer.internal;

import static java.util.stream.Collectors.joining;

import dev.ferrule.importer.internal.table.VendorTable;
import dev.ferrule.importer.internal.tools.HomeAssistant;
import dev.ferrule.importer.internal.tools.IoBroker;
import dev.ferrule.importer.internal.tools.Kepware;
import dev.ferrule.importer.internal.tools.Modpoll;
import dev.ferrule.importer.internal.tools.Telegraf;
import dev.ferrule.importer.internal.tools.Volttron;
import dev.ferrule.importer.internal.tools.WirenBoard;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.Location;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Texts;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Makes a schema of a vendor's register table, or of another program's file. */
public final class Importer {
  /**
   * Formats that are not spreadsheets come first, since trying to read such a file as a sheet may
   * fail.
   */
  private static final List<Format> PROGRAMS =
      List.of(
          new WirenBoard(),
          new Telegraf(),
          new HomeAssistant(),
          new Modpoll(),
          new IoBroker(),
          new Kepware(),
          new Volttron());

  private static final Pattern SCHEMA = Pattern.compile("(?m)^schemaFeatureLevel:");

  private Importer() {}

  /**
   * Returns the schema as YAML.
   *
   * @param notes takes each decision, and each row that is doubtful or left out
   * @throws InvalidFileException if the file describes no registers, or leaves an option open
   */
  public static String toYaml(Path file, ImportOptions options, Consumer<String> notes) {
    Report report = new Report();
    SchemaWriter writer =
        new SchemaWriter(read(new ImportFile(file, options.sheet()), options, report), report);
    Optional<String> yaml = writer.write();
    report.lines().forEach(notes);
    if (yaml.isEmpty()) {
      throw new InvalidFileException(file + ": no row could be imported.");
    }
    Schema.parse(SourceFile.of("the imported schema", yaml.get()));
    notes.accept(Texts.printable(writer.summary()));
    return yaml.get();
  }

  private static RegisterList read(ImportFile source, ImportOptions options, Report report) {
    if (source.has(SCHEMA)) {
      throw new InvalidFileException(
          source.name() + ": this is a schema already. Give it to a URI as schema=FILE.");
    }
    Format format =
        PROGRAMS.stream()
            // Whoever names columns wants the file read as a plain table.
            .filter(program -> options.columns().isEmpty() && program.recognises(source))
            .findFirst()
            .orElseGet(VendorTable::new);
    RegisterList list = format.read(source, options, report);
    if (!report.questions().isEmpty()) {
      throw new InvalidFileException(
          report.questions().stream()
              .map(question -> Texts.printable(source.name() + ": " + question))
              .collect(joining("\n")));
    } else if (list.registers().size() > Schema.MAX_FIELDS) {
      throw tooMany(list.registers().get(Schema.MAX_FIELDS).location());
    }
    return list;
  }

  /** The refusal of the first value that a schema has no room for. */
  public static InvalidFileException tooMany(Location first) {
    return new InvalidFileException(
        first,
        String.format(
            Locale.ROOT,
            "A schema has at most %,d fields. Split the file here.",
            Schema.MAX_FIELDS));
  }
}
