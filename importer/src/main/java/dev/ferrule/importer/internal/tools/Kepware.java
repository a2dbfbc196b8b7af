package dev.ferrule.importer.internal.tools;

import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.UsageException;
import dev.ferrule.importer.internal.AccessWords;
import dev.ferrule.importer.internal.ByteOrder;
import dev.ferrule.importer.internal.Conversion;
import dev.ferrule.importer.internal.DataType;
import dev.ferrule.importer.internal.DataType.Kind;
import dev.ferrule.importer.internal.Format;
import dev.ferrule.importer.internal.ImportFile;
import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.importer.internal.Register;
import dev.ferrule.importer.internal.RegisterList;
import dev.ferrule.importer.internal.Report;
import dev.ferrule.importer.internal.Storage;
import dev.ferrule.importer.internal.TableNames;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.tables.internal.Row;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The CSV export of a Modbus device's tags in Kepware, or a list for its API. */
public final class Kepware implements Format {
  private static final List<String> HEADINGS = List.of("tagname", "address", "datatype");
  private static final List<String> RANGES =
      List.of("rawlow", "rawhigh", "scaledlow", "scaledhigh");

  /** In the order of the API's codes. */
  private static final List<String> TYPES =
      List.of(
          "string", "boolean", "int8", "byte", "short", "word", "long", "dword", "float", "double",
          "bcd", "lbcd", "date", "llong", "qword");

  /** 400001, H40001 in hex, 400001.3 for a bit, and 400001.10H for ten characters. */
  private static final Pattern ADDRESS =
      Words.pattern("(h?)([0134])(\\p{XDigit}{1,5})(?:\\.(\\d{1,3})([hl])?)?");

  @Override
  public boolean recognises(ImportFile source) {
    return ExportedTable.in(source, HEADINGS, List.of())
        .filter(
            export ->
                export.has("clientaccess") || export.has("respectdatatype") || hasApiCodes(export))
        .isPresent();
  }

  private static boolean hasApiCodes(ExportedTable export) {
    return !export.rows().isEmpty()
        && export.rows().stream()
            .allMatch(
                row ->
                    export.text(row, "datatype").matches("-1|\\d|1[0-4]")
                        && export.text(row, "address").matches("[0134]\\d{4,5}(\\..*)?"));
  }

  @Override
  public RegisterList read(ImportFile source, ImportOptions options, Report report) {
    RegisterCollector collector = new RegisterCollector("Kepware", report);
    ExportedTable export = ExportedTable.in(source, HEADINGS, RANGES).orElseThrow();
    if (export.rows().stream()
        .anyMatch(row -> export.text(row, "address").matches("(?i)DB\\d+[.,].*"))) {
      throw new InvalidFileException(
          source.name()
              + ": these are the tags of a Siemens PLC, which need no schema. Give the file to an s7:// URI as tags=FILE.");
    }
    for (Row row : export.rows()) {
      collector.addOne(
          row.location(), export.text(row, "device"), () -> register(export, row, options, report));
    }
    return collector.finish();
  }

  private static Register.Builder register(
      ExportedTable export, Row row, ImportOptions options, Report report) {
    export.requireAligned(row);
    Storage storage = storage(export, row, options);
    String[] path = export.text(row, "tagname").split("\\.(?=[^.]+$)", 2);
    Register.Builder register =
        Register.at(row.location(), path[path.length - 1], storage)
            .block(path.length > 1 ? path[0] : "")
            .describe(export.text(row, "description"))
            .unit(export.text(row, "engunits"))
            .access(AccessWords.in(export.text(row, "clientaccess"), "").orElse(Access.READ));
    if (storage.isNumber() && storage.range().count() > 1) {
      report.decided(
          "Word order: " + (storage.order().swapsWords() ? "low-first" : "high-first"),
          options.words() == null ? "that is Kepware's default" : "--words says so");
      if (options.words() == null) {
        register.doubt(
            "Its word order is a setting of the device, and not in the file. Confirm it with --words low-first or --words high-first.");
      }
    }
    return scaled(export, row, register);
  }

  private static Storage storage(ExportedTable export, Row row, ImportOptions options) {
    Matcher address = ADDRESS.matcher(export.text(row, "address"));
    if (!address.matches() || (address.group(1).isEmpty() && !address.group(3).matches("\\d+"))) {
      throw new UsageException(
          Texts.quote(export.text(row, "address"))
              + " is no address of one Modbus value, such as 400001.");
    }
    Table table = TableNames.require(address.group(2) + "x");
    // Kepware's own default takes one off, and --addresses wire says that this was switched off.
    int start =
        Integer.parseInt(address.group(3), address.group(1).isEmpty() ? 10 : 16)
            - (options.addresses() == ImportOptions.Numbering.WIRE ? 0 : 1);
    int suffix = address.group(4) == null ? -1 : Integer.parseInt(address.group(4));
    if (address.group(5) != null) {
      return Storage.of(
          table,
          start,
          DataType.of(Kind.TEXT, Byte.SIZE * suffix),
          ByteOrder.of(false, address.group(5).equalsIgnoreCase("l")));
    }
    DataType type =
        suffix >= 0 ? DataType.BOOLEAN.from(suffix) : type(export.text(row, "datatype"));
    return Storage.of(
        table,
        start,
        type,
        ByteOrder.of(options.words() != ImportOptions.WordOrder.HIGH_FIRST, false));
  }

  private static DataType type(String text) {
    if (text.matches("(?i)|default|-1")) {
      return DataType.of(Kind.UNSIGNED, Short.SIZE);
    }
    return DataType.require(
        text.matches("\\d|1[0-4]")
            ? TYPES.get(Integer.parseInt(text))
            : text.equalsIgnoreCase("char") ? "int8" : text);
  }

  private static Register.Builder scaled(ExportedTable export, Row row, Register.Builder register) {
    String scaling = export.text(row, "scaling");
    if (scaling.matches("(?i)|none|0")) {
      return register;
    } else if (!scaling.matches("(?i)linear|1")) {
      throw new UsageException(
          "Its scaling, " + Texts.quote(scaling) + ", is not linear. Write the field by hand.");
    }
    List<BigDecimal> ends = RANGES.stream().map(heading -> export.number(row, heading, 0)).toList();
    BigDecimal sign =
        BigDecimal.valueOf(export.text(row, "negatevalue").matches("(?i)1|yes|true") ? -1 : 1);
    BigDecimal low = ends.get(2).multiply(sign);
    BigDecimal high = ends.get(3).multiply(sign);
    return register
        .conversion(Conversion.between(ends.get(0), ends.get(1), low, high))
        .limits(Limits.of(low.min(high), low.max(high)));
  }
}
