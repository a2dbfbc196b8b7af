package dev.ferrule.cli.internal.schema;

import static java.util.stream.Collectors.joining;

import dev.ferrule.cli.internal.ExitStatus;
import dev.ferrule.cli.internal.Output;
import dev.ferrule.cli.internal.Progress;
import dev.ferrule.core.UsageException;
import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.importer.internal.ImportOptions.Direction;
import dev.ferrule.importer.internal.ImportOptions.Numbering;
import dev.ferrule.importer.internal.ImportOptions.WordOrder;
import dev.ferrule.importer.internal.Importer;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.text.internal.Texts;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = "Prints the schema for a vendor's register table, or for another program's file.",
    footer = {
      "",
      "Example:",
      "  ferrule schema import registers.xlsx --addresses modicon > meter.yaml"
    })
final class ImportCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description =
          "A table (CSV, XLSX, XLS, ODS, Markdown), or a file of Home Assistant, Telegraf, modpoll, ioBroker, Kepware, Wiren Board or VOLTTRON.")
  private Path file;

  @Option(
      names = "--addresses",
      paramLabel = "wire|from-1|modicon",
      description = "Whether an address is sent as it is, less one, or 40001 is hr:0.")
  private @Nullable String addresses;

  @Option(
      names = "--scale",
      paramLabel = "multiply|divide",
      description = "What a factor does to the register.")
  private @Nullable String scale;

  @Option(
      names = "--words",
      paramLabel = "high-first|low-first",
      description = "The order of a value's registers.")
  private @Nullable String words;

  @Option(
      names = "--table",
      paramLabel = "hr|ir|c|di",
      description = "Where rows lie that do not say; hr by default.")
  private @Nullable String table;

  @Option(
      names = "--limits",
      paramLabel = "raw|scaled",
      description = "Whether limits are those of the register, or of the value in its unit.")
  private @Nullable String limits;

  @Option(
      names = "--column",
      paramLabel = "ROLE=HEADING|NUMBER",
      description =
          "What a column holds: address, name, type, scale, unit, access, table and others.")
  private List<String> columns = List.of();

  @Option(
      names = "--type",
      paramLabel = "CODE=TYPE[*SCALE]",
      description = "Explains a vendor's type, as in 2=int16*0.1. =float32 is for rows with none.")
  private List<String> types = List.of();

  @Option(names = "--sheet", paramLabel = "NAME", description = "The only sheet to read.")
  private @Nullable String sheet;

  @Mixin private Output output;

  @Override
  public Integer call() {
    ImportOptions options =
        new ImportOptions(
            choice("--addresses", addresses, Numbering.values(), ImportOptions::spell),
            choice("--scale", scale, Direction.values(), ImportOptions::spell),
            choice("--words", words, WordOrder.values(), ImportOptions::spell),
            choice("--table", table, Table.ofTheWire(), Table::toString),
            choice("--limits", limits, ImportOptions.LimitsAre.values(), ImportOptions::spell),
            columns,
            types,
            sheet);
    String yaml;
    try (Progress progress =
        output.progress(() -> "importing " + Texts.printable(file.toString()))) {
      yaml = Importer.toYaml(file, options, progress::note);
    }
    output.out().print(yaml);
    output.out().flush();
    return ExitStatus.OK;
  }

  private static <T> @Nullable T choice(
      String option, @Nullable String given, T[] choices, Function<T, String> spelling) {
    if (given == null) {
      return null;
    }
    return Stream.of(choices)
        .filter(choice -> spelling.apply(choice).equalsIgnoreCase(given))
        .findFirst()
        .orElseThrow(
            () ->
                new UsageException(
                    "%s cannot be %s. Give one of: %s."
                        .formatted(
                            option,
                            Texts.quote(given),
                            Stream.of(choices).map(spelling).collect(joining(", ")))));
  }
}
