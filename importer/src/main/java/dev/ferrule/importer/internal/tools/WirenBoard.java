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
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Texts;
import java.math.BigInteger;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A device template of Wiren Board's wb-mqtt-serial: JSON with comments. */
public final class WirenBoard implements Format {
  private static final Pattern START = Pattern.compile("\\A\\s*+(\\{|//|/\\*)");
  private static final Pattern CHANNELS = Pattern.compile("\"channels\"\\s*+:");
  private static final Pattern BITS = Pattern.compile("(\\w+):(\\d{1,2}):(\\d{1,2})");

  /** A channel's type implies its unit. */
  private static final Map<String, String> UNITS =
      Map.of(
          "voltage",
          "V",
          "current",
          "A",
          "power",
          "W",
          "power_consumption",
          "kWh",
          "temperature",
          "°C",
          "rel_humidity",
          "%",
          "resistance",
          "Ω",
          "pressure",
          "bar");

  @Override
  public boolean recognises(ImportFile source) {
    return source.has(START) && source.has(CHANNELS);
  }

  @Override
  public RegisterList read(ImportFile source, ImportOptions options, Report report) {
    RegisterCollector collector = new RegisterCollector("Wiren Board", report);
    // Without its comments and tabs it is YAML, in which every value has its line.
    ConfigValue top =
        ConfigValue.ofYaml(SourceFile.of(source.name(), withoutComments(source.text().text())));
    Set<ConfigValue> nested = Collections.newSetFromMap(new IdentityHashMap<>());
    top.get("device").get("subdevices").all().forEach(nested::add);
    for (ConfigValue device :
        top.all()
            .filter(item -> item.members().containsKey("channels") && !nested.contains(item))
            .toList()) {
      String protocol = device.get("protocol").textOr("modbus");
      if (!protocol.equals("modbus")) {
        throw new InvalidFileException(
            device.get("protocol").location(),
            "This device speaks " + Texts.quote(protocol) + ", and a schema is for Modbus.");
      }
      String unit = device.get("slave_id").text();
      device
          .get("channels")
          .children()
          .forEach(
              channel ->
                  collector.addOne(channel.location(), unit, () -> register(channel, false)));
      device
          .get("parameters")
          .children()
          .forEach(
              setting ->
                  collector.addOne(
                      setting.location(), unit, () -> register(setting, true).block("Settings")));
    }
    return collector.finish();
  }

  private static Register.Builder register(ConfigValue item, boolean setting) {
    if (!item.has("address")) {
      throw new UsageException(
          "It has no address of its own: it is a subdevice, is made of several registers, or is only written.");
    }
    String name =
        item.get("name").textOr(item.get("title").textOr(item.get("id").textOr(item.key())));
    Storage storage = storage(item);
    Register.Builder register =
        Register.at(item.location(), name, storage).describe(item.get("description").text());
    String type = item.get("type").text();
    if (storage.isNumber()) {
      Stream.of("error_value", "unsupported_value")
          .filter(item::has)
          .forEach(key -> register.marker(item.get(key).number()));
      describeNumber(item, storage, register);
      register
          .unit(item.get("units").textOr(UNITS.getOrDefault(type, "")).replace("deg C", "°C"))
          .counter(type.endsWith("_consumption"));
    }
    if (item.has("write_address")) {
      register.writeAddress(
          new AddressRange(
              storage.range().table().holdsBits() ? Table.COILS : Table.HOLDING_REGISTERS,
              item.get("write_address").word(),
              1));
    }
    if (item.has("condition")) {
      register.doubt("It holds only if " + Texts.quote(item.get("condition").text()) + ".");
    }
    boolean control =
        item.has("readonly")
            ? !item.get("readonly").isTrue()
            : setting || type.matches("switch|range|pushbutton");
    return register.access(control ? Access.READ_WRITE : Access.READ);
  }

  private static void describeNumber(ConfigValue item, Storage storage, Register.Builder register) {
    Conversion conversion =
        Conversion.NONE.times(item.get("scale").numberOr(1)).plus(item.get("offset").numberOr(0));
    List<ConfigValue> keys = item.get("enum").elements();
    List<ConfigValue> titles = item.get("enum_titles").elements();
    if (item.get("type").text().equals("switch") && storage.isInteger()) {
      register
          .name(BigInteger.valueOf(item.get("off_value").wordOr(0)), "Off")
          .name(BigInteger.valueOf(item.get("on_value").wordOr(1)), "On");
    } else if (!keys.isEmpty()
        && keys.size() == titles.size()
        && conversion.equals(Conversion.NONE)
        && storage.isInteger()) {
      for (int i = 0; i < keys.size(); i++) {
        register.name(
            storage
                .bitsOf(keys.get(i).number())
                .orElseThrow(
                    () -> new UsageException("A key of its enum does not fit its format.")),
            titles.get(i).text());
      }
    } else {
      register
          .conversion(conversion)
          .limits(
              Limits.of(
                  item.has("min") ? item.get("min").number() : null,
                  item.has("max") ? item.get("max").number() : null));
    }
  }

  private static Storage storage(ConfigValue item) {
    Table table =
        TableNames.require(
            item.get("reg_type")
                .textOr("holding")
                .replaceFirst("_(single|multi)$", "")
                .replace("press_counter", "input"));
    String format = item.get("format").textOr("u16");
    DataType type =
        switch (format) {
          case "string", "char8" -> DataType.of(Kind.WIDE_TEXT, 0);
          case "string8" -> DataType.of(Kind.TEXT, 0);
          default -> DataType.require(format);
        };
    int count = type.kind().isText() ? item.get("string_data_size").wordOr(1) : type.registers();
    ConfigValue address = item.get("address");
    Matcher bits = BITS.matcher(address.text());
    if (bits.matches()) {
      address =
          new ConfigValue(address.location(), address.key(), bits.group(1), List.of(), Map.of());
      int width = Integer.parseInt(bits.group(3));
      type =
          (width == 1 ? DataType.BOOLEAN : type.sized(width)).from(Integer.parseInt(bits.group(2)));
      count = Math.max(count, type.registers());
    }
    ByteOrder order =
        ByteOrder.of(
            item.get("word_order").text().equals("little_endian"),
            item.get("byte_order").text().equals("little_endian"));
    return Storage.of(table, address.word(), count, type, order);
  }

  /** Blanks them, so that all else keeps its place. */
  private static String withoutComments(String json) {
    char[] text = json.replace('\t', ' ').toCharArray();
    int at = 0;
    while (at < text.length) {
      if (text[at] == '"') {
        at++;
        while (at < text.length && text[at] != '"') {
          at += text[at] == '\\' ? 2 : 1;
        }
        at++;
      } else if (json.startsWith("//", at) || json.startsWith("/*", at)) {
        String close = text[at + 1] == '/' ? "\n" : "*/";
        int found = json.indexOf(close, at + 2);
        for (int end = found < 0 ? text.length : found + close.length(); at < end; at++) {
          text[at] = text[at] == '\n' ? '\n' : ' ';
        }
      } else {
        at++;
      }
    }
    return new String(text);
  }
}
