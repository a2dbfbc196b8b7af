package dev.ferrule.importer.internal.tools;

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
import dev.ferrule.schema.internal.Table;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Texts;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;

/** The TOML of Telegraf's Modbus input, in its register, request and metric styles. */
public final class Telegraf implements Format {
  private static final Pattern SIGN =
      Pattern.compile(
          "(?m)^[ \\t]*+(\\[\\[inputs\\.modbus|(holding_registers|input_registers|coils|discrete_inputs) *+= *+\\[)");
  private static final Pattern VARIABLE = Pattern.compile("(?<==)([ \\t]*+)\\$\\{([\\w:-]++)}");
  private static final Pattern LISTS =
      Pattern.compile("holding_registers|input_registers|coils|discrete_inputs");

  @Override
  public boolean recognises(ImportFile source) {
    return source.has(SIGN);
  }

  @Override
  public RegisterList read(ImportFile source, ImportOptions options, Report report) {
    RegisterCollector collector = new RegisterCollector("Telegraf", report);
    ConfigValue top = parse(source.text());
    ConfigValue inputs = top.get("inputs").get("modbus");
    for (ConfigValue input :
        Stream.concat(Stream.of(top, inputs), inputs.elements().stream()).toList()) {
      String unit = input.get("slave_id").textOr("1");
      for (ConfigValue list : input.members().values()) {
        if (LISTS.matcher(list.key()).matches()) {
          list.elements()
              .forEach(
                  field ->
                      collector.addOne(field.location(), device(input, unit), () -> listed(field)));
        } else if (list.key().matches("request|metric")) {
          for (ConfigValue group : list.elements()) {
            group.get("fields").elements().stream()
                .filter(field -> !field.get("omit").isTrue())
                .forEach(
                    field ->
                        collector.addOne(
                            field.location(),
                            device(input, group.get("slave_id").textOr(unit)),
                            () -> grouped(field, group)));
          }
        }
      }
    }
    return collector.finish();
  }

  private static ConfigValue parse(SourceFile file) {
    // Telegraf fills variables in before it reads the TOML. Quotes keep every later position.
    String text = VARIABLE.matcher(file.text()).replaceAll("$1\" $2\"");
    TomlParseResult result;
    try {
      result = Toml.parse(text);
    } catch (StackOverflowError e) {
      throw new InvalidFileException(file.name() + ": it is nested too deeply. Flatten it.");
    }
    if (result.hasErrors()) {
      TomlParseError first = result.errors().get(0);
      throw new InvalidFileException(
          ConfigValue.locate(file, first.position(), file.at(0)),
          "This is not valid TOML: "
              + Texts.printable(String.valueOf(first.getMessage()))
              + ". Correct it.");
    }
    return ConfigValue.ofToml(file, result);
  }

  private static String device(ConfigValue input, String unit) {
    return (input.get("name").text() + " " + unit).strip();
  }

  /** The register style lists every address of a value. */
  private static Register.Builder listed(ConfigValue field) {
    List<Integer> addresses =
        field.get("address").elements().stream().map(ConfigValue::word).toList();
    if (addresses.isEmpty()
        || IntStream.range(0, addresses.size())
            .anyMatch(i -> addresses.get(i) != addresses.get(0) + i)) {
      throw new UsageException(
          "Its addresses are not a list that ascends one by one, such as [5, 6].");
    }
    Table table = TableNames.require(field.key());
    String name = field.get("data_type").textOr("UINT16").toUpperCase(Locale.ROOT);
    DataType type =
        switch (name) {
          case "FIXED" -> DataType.of(Kind.SIGNED, 0);
          // In this style FLOAT32 is an old name for a scaled integer.
          case "UFIXED", "FLOAT32" -> DataType.of(Kind.UNSIGNED, 0);
          default -> DataType.require(name);
        };
    if (!table.holdsBits() && type.bits() > 0 && type.registers() != addresses.size()) {
      throw new UsageException(
          "Its type takes %s registers, but it lists %s. Correct one."
              .formatted(type.registers(), addresses.size()));
    }
    ByteOrder order = ByteOrder.require(field.get("byte_order").textOr("ABCD"));
    return register(
        field,
        Storage.of(table, addresses.get(0), addresses.size(), withBit(type, field), order),
        field.get("measurement").text());
  }

  /** The request and metric styles give a first address, and a byte order for the whole group. */
  private static Register.Builder grouped(ConfigValue field, ConfigValue group) {
    Table table =
        TableNames.require(field.get("register").textOr(group.get("register").textOr("holding")));
    DataType type =
        table.holdsBits()
            ? DataType.BOOLEAN
            : withBit(DataType.require(field.get("type").text()), field);
    int count = type.kind().isText() ? field.get("length").word() : type.registers();
    ByteOrder order = ByteOrder.require(group.get("byte_order").textOr("ABCD"));
    return register(
        field,
        Storage.of(table, field.get("address").word(), count, type, order),
        field.get("measurement").textOr(group.get("measurement").text()));
  }

  private static DataType withBit(DataType type, ConfigValue field) {
    return type.kind() == Kind.BOOLEAN ? type.from(field.get("bit").wordOr(0)) : type;
  }

  private static Register.Builder register(ConfigValue field, Storage storage, String measurement) {
    BigDecimal scale = field.get("scale").numberOr(1);
    return Register.at(field.location(), field.get("name").text(), storage)
        .block(measurement)
        .conversion(
            storage.isNumber() && scale.signum() != 0
                ? Conversion.NONE.times(scale)
                : Conversion.NONE);
  }
}
