package dev.ferrule.importer.internal.tools;

import dev.ferrule.core.Access;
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
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The CSV of modpoll, the Python program. A row's first cell says what it is. */
public final class Modpoll implements Format {
  private static final Pattern POLL =
      Pattern.compile(
          "(?im)^\\W{0,4}poll\\W{1,4}(coil|discrete_input|holding_register|input_register)");

  @Override
  public boolean recognises(ImportFile source) {
    return source.has(POLL);
  }

  @Override
  public RegisterList read(ImportFile source, ImportOptions options, Report report) {
    RegisterCollector collector = new RegisterCollector("modpoll", report);
    String device = "";
    Row poll = null;
    for (Row row : source.sheets().get(0).rows()) {
      Row current = poll;
      switch (Words.fold(row.cell(0).text())) {
        case "device", "dev" -> device = row.cell(1).text();
        case "poll" -> poll = row;
        case "ref" -> {
          if (!row.cell(0).text().startsWith("#")) {
            collector.add(row.location(), device, () -> references(row, current));
          }
        }
        default -> {}
      }
    }
    return collector.finish();
  }

  /** A row is: ref, name, address, type, access, unit, scale. */
  private static List<Register.Builder> references(Row row, @Nullable Row poll) {
    if (poll == null) {
      throw new UsageException("No poll row stands above it.");
    }
    Table table = TableNames.require(poll.cell(1).text());
    ByteOrder order = ByteOrder.require(poll.cell(4).isEmpty() ? "BE_BE" : poll.cell(4).text());
    String[] place = row.cell(2).text().split(":", 2);
    int address = item(row, "address", place[0]).word();
    String typeName = row.cell(3).text().toLowerCase(Locale.ROOT);
    Access access = AccessWords.in(row.cell(4).text(), "").orElse(Access.READ);
    String name = row.cell(1).text();
    if (table.holdsBits() && typeName.matches("bool(8|16)")) {
      int count =
          Math.min(
              Integer.parseInt(typeName.substring(4)),
              item(poll, "count", poll.cell(3).text()).word());
      if (address != item(poll, "start", poll.cell(2).text()).word()) {
        throw new UsageException(
            "It is a group of bits within a longer poll, which versions of modpoll count differently. Write its fields by hand.");
      }
      return IntStream.range(0, count)
          .mapToObj(
              bit ->
                  Register.at(
                          row.location(),
                          name + " " + bit,
                          Storage.of(table, address + bit, DataType.BOOLEAN, order))
                      .access(access))
          .toList();
    }
    DataType type =
        typeName.matches("bool(8|16)")
            ? DataType.of(Kind.BITMAP, Short.SIZE)
            : DataType.require(typeName);
    Storage storage =
        Storage.of(
            table,
            address,
            place.length > 1 ? DataType.BOOLEAN.from(item(row, "bit", place[1]).word()) : type,
            order);
    Conversion scale =
        storage.isNumber()
            ? Conversion.NONE.times(item(row, "scale", row.cell(6).text()).numberOr(1))
            : Conversion.NONE;
    return List.of(
        Register.at(row.location(), name, storage)
            .access(access)
            .unit(row.cell(5).text())
            .conversion(scale));
  }

  private static ConfigValue item(Row row, String what, String text) {
    return new ConfigValue(row.location(), what, text, List.of(), Map.of());
  }
}
