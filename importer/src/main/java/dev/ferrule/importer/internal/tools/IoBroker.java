package dev.ferrule.importer.internal.tools;

import dev.ferrule.core.UsageException;
import dev.ferrule.importer.internal.ByteOrder;
import dev.ferrule.importer.internal.Conversion;
import dev.ferrule.importer.internal.DataType;
import dev.ferrule.importer.internal.Format;
import dev.ferrule.importer.internal.Formulas;
import dev.ferrule.importer.internal.ImportFile;
import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.importer.internal.ImportOptions.Numbering;
import dev.ferrule.importer.internal.Register;
import dev.ferrule.importer.internal.RegisterList;
import dev.ferrule.importer.internal.Report;
import dev.ferrule.importer.internal.Storage;
import dev.ferrule.importer.internal.TableNames;
import dev.ferrule.importer.internal.Words;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.tables.internal.Row;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/** The tab-separated export of one list of ioBroker's Modbus adapter. */
public final class IoBroker implements Format {
  private static final List<String> HEADINGS = List.of("_address", "name");
  private static final List<String> NUMERIC = List.of("factor", "offset");

  /** What the adapter adds to an address if it shows aliases. It adds it beyond 49999 too. */
  private static final Map<Table, Integer> ALIASES =
      Map.of(
          Table.COILS,
          1,
          Table.DISCRETE_INPUTS,
          10_001,
          Table.INPUT_REGISTERS,
          30_001,
          Table.HOLDING_REGISTERS,
          40_001);

  @Override
  public boolean recognises(ImportFile source) {
    return ExportedTable.in(source, HEADINGS, List.of()).isPresent();
  }

  @Override
  public RegisterList read(ImportFile source, ImportOptions options, Report report) {
    RegisterCollector collector = new RegisterCollector("ioBroker", report);
    ExportedTable export = ExportedTable.in(source, HEADINGS, NUMERIC).orElseThrow();
    int lowest =
        export.rows().stream()
            .map(row -> export.text(row, "_address"))
            .filter(text -> text.matches("\\d{1,6}"))
            .mapToInt(Integer::parseInt)
            .min()
            .orElse(0);
    Numbering numbering = numbering(export, lowest, options, report);
    Table table =
        table(export, numbering == Numbering.MODICON ? lowest : 0, source, options, report);
    int origin =
        numbering == Numbering.MODICON
            ? ALIASES.getOrDefault(table, 0)
            : numbering == Numbering.FROM_1 ? 1 : 0;
    for (Row row : export.rows()) {
      collector.addOne(
          row.location(), export.text(row, "deviceid"), () -> register(export, row, table, origin));
    }
    report.decided("All values are read-only", "the file does not say which may be written");
    return collector.finish();
  }

  private static Numbering numbering(
      ExportedTable export, int lowest, ImportOptions options, Report report) {
    if (options.addresses() != null) {
      report.decided(
          "Addresses: " + ImportOptions.spell(options.addresses()), "--addresses says so");
      return options.addresses();
    } else if (lowest < (export.has("type") ? 30_001 : 10_001)) {
      report.decided("Addresses: wire", lowest + " is too low for an alias");
      return Numbering.WIRE;
    } else if (export.rows().stream()
        .map(row -> export.text(row, "_address"))
        .anyMatch(text -> text.matches("\\d{5,6}") && Integer.parseInt(text) >= Table.SIZE)) {
      report.decided("Addresses: modicon", "some numbers are too large to be sent");
      return Numbering.MODICON;
    }
    report.ask(
        "The file does not say whether the adapter uses aliases. Give --addresses modicon if it does, or --addresses wire if %s is sent as it is."
            .formatted(lowest));
    return Numbering.WIRE;
  }

  /**
   * No column says which table an export is of. Exports of bits have no type column, and among
   * those only coils have a column for polling.
   */
  private static Table table(
      ExportedTable export,
      int lowestAlias,
      ImportFile source,
      ImportOptions options,
      Report report) {
    if (options.table() == null && !export.has("type")) {
      Table table =
          TableNames.inFileName(source.fileName())
              .orElse(export.has("poll") ? Table.COILS : Table.DISCRETE_INPUTS);
      report.decided(
          "The rows are " + ImportOptions.spell(table).replace('-', ' '),
          "the file's columns and name fit those; --table names another");
      return table;
    } else if (options.table() == null && lowestAlias > 30_000) {
      return lowestAlias > 40_000 ? Table.HOLDING_REGISTERS : Table.INPUT_REGISTERS;
    }
    return TableNames.byDefault(source, options, report);
  }

  private static Register.Builder register(ExportedTable export, Row row, Table table, int origin) {
    export.requireAligned(row);
    DataType type =
        table.holdsBits() ? DataType.BOOLEAN : DataType.require(export.text(row, "type"));
    int count = type.kind().isText() ? export.whole(row, "len") : type.registers();
    if (type.kind().isText() && type.bits() > 0) {
      throw new UsageException(
          "Its text has characters of 16 bits. Write the field by hand, with a charset.");
    }
    Storage storage =
        Storage.of(
            table,
            export.whole(row, "_address") - origin,
            count,
            type,
            type.orderOr(ByteOrder.ABCD));
    String name =
        export.text(row, "name").isEmpty()
            ? export.text(row, "description")
            : export.text(row, "name");
    return Register.at(row.location(), name, storage)
        .describe(export.text(row, "description"))
        .unit(Words.meant(export.text(row, "unit")))
        .conversion(storage.isNumber() ? conversion(export, row, table, origin) : Conversion.NONE);
  }

  /** A formula replaces the factor and the offset. The adapter takes a factor of 0 for 1. */
  private static Conversion conversion(ExportedTable export, Row row, Table table, int origin) {
    if (!export.text(row, "formula").isEmpty()) {
      return Formulas.translate(
          export.text(row, "formula"),
          number -> Storage.of(table, number - origin, DataType.BOOLEAN, ByteOrder.ABCD).range());
    }
    BigDecimal factor = export.number(row, "factor", 1);
    return Conversion.NONE
        .times(factor.signum() == 0 ? BigDecimal.ONE : factor)
        .plus(export.number(row, "offset", 0));
  }
}
