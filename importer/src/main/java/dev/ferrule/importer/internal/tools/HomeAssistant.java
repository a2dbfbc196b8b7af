package dev.ferrule.importer.internal.tools;

import dev.ferrule.core.Access;
import dev.ferrule.core.Limits;
import dev.ferrule.core.UsageException;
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
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.text.internal.Texts;
import java.math.BigInteger;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The YAML of Home Assistant's Modbus integration: a whole configuration, or an included part. */
public final class HomeAssistant implements Format {
  private static final Pattern ADDRESS =
      Pattern.compile("(?m)^[ \\t]*+(- ++)?(- *+\\{.{0,200}\\b)?address:[ \\t]");
  private static final Pattern NAME =
      Pattern.compile("(?m)^[ \\t]*+(- ++)?(- *+\\{.{0,200}\\b)?name:[ \\t]");
  private static final int MAX_REPEATS = 250;

  @Override
  public boolean recognises(ImportFile source) {
    return source.has(ADDRESS) && source.has(NAME);
  }

  @Override
  public RegisterList read(ImportFile source, ImportOptions options, Report report) {
    RegisterCollector collector = new RegisterCollector("Home Assistant", report);
    ConfigValue.ofYaml(source.text())
        .all()
        .forEach(
            item -> {
              if (item.has("name") && item.has("address")) {
                String device = item.get("slave").textOr(item.get("device_address").textOr("1"));
                collector.add(item.location(), device, () -> entity(item));
              } else if (item.key().matches("sensors|binary_sensors|switches")
                  && !item.text().isEmpty()) {
                report.doubt(
                    item.location(),
                    "The "
                        + item.key()
                        + " are in another file, "
                        + Texts.quote(item.text())
                        + ". Import that too.");
              }
            });
    return collector.finish();
  }

  /** An entity's kind is the key that it is listed under. An included list has none. */
  private static List<Register.Builder> entity(ConfigValue item) {
    return switch (item.key()) {
      case "switches", "lights", "fans" -> List.of(onOff(item));
      case "binary_sensors" -> repeated(item, index -> flag(item, index));
      case "climates" -> climate(item);
      case "covers" ->
          throw new UsageException(
              "A cover is several commands and states. Write its fields by hand.");
      default -> {
        if (item.has("write_type") || item.has("command_on")) {
          yield List.of(onOff(item));
        }
        yield repeated(
            item,
            index ->
                item.get("input_type").text().matches("coil|discrete_input")
                    ? flag(item, index)
                    : sensor(item, index));
      }
    };
  }

  private static List<Register.Builder> repeated(
      ConfigValue item, IntFunction<Register.Builder> entity) {
    int more = item.get("virtual_count").wordOr(item.get("slave_count").wordOr(0));
    if (more > MAX_REPEATS) {
      throw new UsageException("It repeats more than " + MAX_REPEATS + " times.");
    }
    return IntStream.rangeClosed(0, more).mapToObj(entity).toList();
  }

  private static Register.Builder sensor(ConfigValue item, int index) {
    return number(
            item,
            name(item, index),
            table(item.get("input_type"), "holding"),
            item.get("address").word(),
            index)
        .unit(item.get("unit_of_measurement").text())
        .counter(item.get("state_class").text().equals("total_increasing"));
  }

  private static Register.Builder number(
      ConfigValue item, String name, Table table, int address, int index) {
    String typeName = item.get("data_type").textOr("int16");
    DataType type =
        typeName.equals("custom")
            ? StructFormat.parse(item.get("structure").text())
            : DataType.require(typeName);
    int count = type.bits() == 0 ? item.get("count").wordOr(type.registers()) : type.registers();
    String swap = item.get("swap").text();
    ByteOrder own = type.orderOr(ByteOrder.ABCD);
    ByteOrder order =
        ByteOrder.of(
            swap.startsWith("word") != own.swapsWords(), swap.endsWith("byte") != own.swapsBytes());
    Storage storage = Storage.of(table, address + index * count, count, type, order);
    Register.Builder register = Register.at(item.location(), name, storage);
    if (storage.isNumber()) {
      register.conversion(
          Conversion.NONE
              .times(item.get("scale").numberOr(1))
              .plus(item.get("offset").numberOr(0)));
      if (item.has("nan_value")) {
        register.marker(item.get("nan_value").number());
      }
    }
    return register;
  }

  private static Register.Builder flag(ConfigValue item, int index) {
    Storage storage =
        Storage.of(
            table(item.get("input_type"), "coil"),
            item.get("address").word() + index,
            DataType.BOOLEAN,
            ByteOrder.ABCD);
    return Register.at(item.location(), name(item, index), storage);
  }

  /** Its state is read where it is verified, if that gives the same numbers as are written. */
  private static Register.Builder onOff(ConfigValue item) {
    Table table =
        item.get("write_type").textOr("holding").startsWith("coil")
            ? Table.COILS
            : Table.HOLDING_REGISTERS;
    int on = item.get("command_on").wordOr(1);
    int off = item.get("command_off").wordOr(0);
    ConfigValue verify = item.get("verify");
    Table readTable = verify.has("input_type") ? table(verify.get("input_type"), "") : table;
    int address = item.get("address").word();
    boolean alike =
        readTable.holdsBits() == table.holdsBits()
            && verify.get("state_on").elements().isEmpty()
            && verify.get("state_on").wordOr(on) == on
            && verify.get("state_off").wordOr(off) == off;
    Storage storage =
        Storage.of(
            alike ? readTable : table,
            alike ? verify.get("address").wordOr(address) : address,
            DataType.of(Kind.ENUM, Short.SIZE),
            ByteOrder.ABCD);
    Register.Builder register =
        Register.at(item.location(), name(item, 0), storage)
            .writeAddress(new AddressRange(table, address, 1));
    if (!table.holdsBits()) {
      register.name(BigInteger.valueOf(off), "Off").name(BigInteger.valueOf(on), "On");
    } else if (on == 0 || off != 0) {
      register.doubt("Home Assistant inverts it, and the schema does not.");
    }
    return register.access(alike ? Access.READ_WRITE : Access.WRITE);
  }

  private static List<Register.Builder> climate(ConfigValue item) {
    String unit = "°" + item.get("temperature_unit").textOr("C");
    if (Stream.of(
            "current_temp_scale", "target_temp_scale", "current_temp_offset", "target_temp_offset")
        .anyMatch(item::has)) {
      throw new UsageException(
          "Its two temperatures have scales of their own. Write its fields by hand.");
    }
    return List.of(
        number(
                item,
                name(item, 0) + " temperature",
                table(item.get("input_type"), "holding"),
                item.get("address").word(),
                0)
            .unit(unit),
        number(
                item,
                name(item, 0) + " target",
                Table.HOLDING_REGISTERS,
                item.get("target_temp_register").word(),
                0)
            .unit(unit)
            .access(Access.READ_WRITE)
            .limits(
                Limits.of(item.get("min_temp").numberOr(5), item.get("max_temp").numberOr(35))));
  }

  private static String name(ConfigValue item, int index) {
    return item.get("name").text() + (index == 0 ? "" : " " + index);
  }

  private static Table table(ConfigValue type, String otherwise) {
    return TableNames.require(type.textOr(otherwise));
  }
}
