package dev.ferrule.importer.internal.tools;

import dev.ferrule.core.Access;
import dev.ferrule.importer.internal.ByteOrder;
import dev.ferrule.importer.internal.DataType;
import dev.ferrule.importer.internal.Format;
import dev.ferrule.importer.internal.ImportFile;
import dev.ferrule.importer.internal.ImportOptions;
import dev.ferrule.importer.internal.Register;
import dev.ferrule.importer.internal.RegisterList;
import dev.ferrule.importer.internal.Report;
import dev.ferrule.importer.internal.Storage;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.tables.internal.Row;
import java.util.List;

/** The registry of VOLTTRON's Modbus driver, in which whatever is not writable is an input. */
public final class Volttron implements Format {
  private static final List<String> HEADINGS =
      List.of("volttronpointname", "modbusregister", "pointaddress", "writable");

  @Override
  public boolean recognises(ImportFile source) {
    return ExportedTable.in(source, HEADINGS, List.of()).isPresent();
  }

  @Override
  public RegisterList read(ImportFile source, ImportOptions options, Report report) {
    RegisterCollector collector = new RegisterCollector("VOLTTRON", report);
    ExportedTable export = ExportedTable.in(source, HEADINGS, List.of()).orElseThrow();
    export.rows().forEach(row -> collector.addOne(row.location(), "", () -> register(export, row)));
    return collector.finish();
  }

  private static Register.Builder register(ExportedTable export, Row row) {
    boolean writable = export.text(row, "writable").equalsIgnoreCase("true");
    boolean bit = export.text(row, "modbusregister").equalsIgnoreCase("bool");
    Table registers = writable ? Table.HOLDING_REGISTERS : Table.INPUT_REGISTERS;
    Table bits = writable ? Table.COILS : Table.DISCRETE_INPUTS;
    DataType type = bit ? DataType.BOOLEAN : StructFormat.parse(export.text(row, "modbusregister"));
    ByteOrder own = type.orderOr(ByteOrder.ABCD);
    ByteOrder order =
        ByteOrder.of(
            own.swapsWords() != export.text(row, "mixedendian").equalsIgnoreCase("true"),
            own.swapsBytes());
    return Register.at(
            row.location(),
            export.text(row, "volttronpointname"),
            Storage.of(bit ? bits : registers, export.whole(row, "pointaddress"), type, order))
        .describe(export.text(row, "notes"))
        .unit(bit ? "" : export.text(row, "units"))
        .access(writable ? Access.READ_WRITE : Access.READ);
  }
}
