package dev.ferrule.modbus.internal.server;

import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.modbus.ModbusException;
import dev.ferrule.modbus.ModbusMemory;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.client.Unit;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Field;
import dev.ferrule.schema.internal.Scenario;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.schema.internal.WideRegisters;
import dev.ferrule.schema.internal.expr.RawValues;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A unit that holds the raw values of one of its schema's tests, and keeps what is written. */
public final class SimulatedUnit extends ModbusMemory {
  private final Map<Table, BitSet> refused = new EnumMap<>(Table.class);

  /**
   * For each field with a writeAddress: the range that is written, and the range where the value is
   * then read.
   */
  private final Map<AddressRange, AddressRange> readAt = new LinkedHashMap<>();

  private final WideRegisters wideRegisters;
  private final Map<Table, int[]> wideWords = new EnumMap<>(Table.class);
  private final int maxRegisters;
  private final String product;

  private SimulatedUnit(Schema schema, RawValues values, boolean strict) {
    this.maxRegisters = strict ? schema.settings().maxRegisters() : Functions.MAX_READ_REGISTERS;
    this.wideRegisters = schema.settings().deviations().wideRegisters();
    this.product =
        schema.description().isEmpty() ? "Modbus simulator" : Texts.clip(schema.description(), 60);
    for (Table table : Table.values()) {
      refused(table).set(0, Table.SIZE, strict);
    }
    schema
        .declaredRanges()
        .forEach(range -> refused(range.table()).clear(range.start(), range.end()));
    schema.fields().forEach(field -> field.writing().ifPresent(this::noteWriteAddress));
    values.refused().forEach(range -> refused(range.table()).set(range.start(), range.end()));
    for (AddressRange range : values.known()) {
      IntStream.range(range.start(), range.end())
          .forEach(address -> load(range.table(), address, values.get(range.table(), address)));
    }
    readAt.forEach(
        (written, read) -> {
          for (int i = 0; i < read.count(); i++) {
            if (values.get(written.table(), written.start() + i) < 0) {
              load(
                  written.table(),
                  written.start() + i,
                  Math.max(0, values.get(read.table(), read.start() + i)));
            }
          }
        });
  }

  /** The units that a simulator's URI asks for, each with a memory of its own. */
  public static Map<Integer, SimulatedUnit> allIn(DeviceUri uri, Schema schema) {
    boolean strict = uri.flag("strict").orElse(false);
    if (strict && schema.declaredRanges().isEmpty()) {
      throw uri.invalid(
          "strict", "It refuses what a schema does not declare, so give schema=FILE too.");
    }
    RawValues values = scenario(uri, schema).map(Scenario::input).orElseGet(RawValues::new);
    Map<Integer, SimulatedUnit> units = new LinkedHashMap<>();
    ids(uri).forEach(id -> units.put(id, new SimulatedUnit(schema, values, strict)));
    return units;
  }

  private static Optional<Scenario> scenario(DeviceUri uri, Schema schema) {
    String id = uri.text("scenario").orElse(null);
    if (id == null) {
      return schema.scenarios().stream().findFirst();
    }
    Optional<Scenario> named = schema.scenario(id);
    if (named.isEmpty()) {
      List<String> known = schema.scenarios().stream().map(Scenario::id).toList();
      throw uri.invalid(
          "scenario", "The schema has no such test." + Suggestions.didYouMean(id, known));
    }
    return named;
  }

  private static List<Integer> ids(DeviceUri uri) {
    String listed = uri.text("units").orElseGet(() -> String.valueOf(Unit.idIn(uri)));
    List<String> ids = List.of(listed.split(",", -1));
    if (!ids.stream().allMatch(id -> id.matches("\\d{1,3}") && Integer.parseInt(id) <= 255)) {
      throw uri.invalid("units", "Give ids up to 255, as in 1,2,17.");
    }
    return ids.stream().map(Integer::valueOf).toList();
  }

  @Override
  public boolean[] readCoils(int address, int count) {
    requireServed(Table.COILS, address, count);
    return super.readCoils(address, count);
  }

  @Override
  public boolean[] readDiscreteInputs(int address, int count) {
    requireServed(Table.DISCRETE_INPUTS, address, count);
    return super.readDiscreteInputs(address, count);
  }

  @Override
  public int[] readHoldingRegisters(int address, int count) {
    requireServed(Table.HOLDING_REGISTERS, address, count);
    return super.readHoldingRegisters(address, count);
  }

  @Override
  public int[] readInputRegisters(int address, int count) {
    requireServed(Table.INPUT_REGISTERS, address, count);
    return super.readInputRegisters(address, count);
  }

  @Override
  public void writeCoils(int address, boolean... values) {
    requireServed(Table.COILS, address, values.length);
    super.writeCoils(address, values);
    mirror(new AddressRange(Table.COILS, address, values.length), i -> values[i] ? 1 : 0);
  }

  @Override
  public void writeRegisters(int address, int... values) {
    requireServed(Table.HOLDING_REGISTERS, address, values.length);
    super.writeRegisters(address, values);
    mirror(new AddressRange(Table.HOLDING_REGISTERS, address, values.length), i -> values[i]);
  }

  @Override
  public Map<Integer, String> identification() {
    String version =
        Objects.requireNonNullElse(getClass().getPackage().getImplementationVersion(), "0");
    return Map.of(0, "Ferrule", 1, product, 2, version);
  }

  boolean isWide(int readFunction, int address) {
    return wideRegisters.holdsAt(readFunction, address);
  }

  /** Gives two words for each register. */
  int[] readWide(Table table, int address, int count) {
    AddressRange words = requireServedWide(table, address, count);
    return Arrays.copyOfRange(wideWords(words.table()), words.start(), words.end());
  }

  void writeWide(int address, int[] values) {
    AddressRange words = requireServedWide(Table.HOLDING_REGISTERS, address, values.length / 2);
    System.arraycopy(values, 0, wideWords(words.table()), words.start(), values.length);
    mirror(words, i -> values[i]);
  }

  private AddressRange requireServedWide(Table table, int address, int count) {
    if (2 * count > Functions.MAX_READ_REGISTERS || count > maxRegisters) {
      throw new ModbusException(ModbusException.ILLEGAL_VALUE);
    } else if (address + count > Table.SIZE / 2
        || !isWide(table.readFunction(), address + count - 1)) {
      throw new ModbusException(ModbusException.ILLEGAL_ADDRESS);
    }
    AddressRange words = new AddressRange(table, address, count).asWide();
    if (!refused(words.table()).get(words.start(), words.end()).isEmpty()) {
      throw new ModbusException(ModbusException.ILLEGAL_ADDRESS);
    }
    return words;
  }

  private int[] wideWords(Table table) {
    return wideWords.computeIfAbsent(table, unused -> new int[Table.SIZE]);
  }

  private void noteWriteAddress(Field.Writing writing) {
    AddressRange read = writing.inverse().range();
    AddressRange written = writing.route().target(read);
    if (!written.equals(read)) {
      refused(written.table()).clear(written.start(), written.end());
      readAt.put(written, read);
    }
  }

  private void mirror(AddressRange changed, IntUnaryOperator values) {
    readAt.forEach(
        (written, read) -> {
          if (written.overlaps(changed)) {
            for (int at = Math.max(written.start(), changed.start());
                at < Math.min(written.end(), changed.end());
                at++) {
              load(
                  read.table(),
                  read.start() + at - written.start(),
                  values.applyAsInt(at - changed.start()));
            }
          }
        });
  }

  private void requireServed(Table table, int address, int count) {
    if (!table.holdsBits() && count > maxRegisters) {
      throw new ModbusException(ModbusException.ILLEGAL_VALUE);
    } else if (!refused(table).get(address, address + count).isEmpty()) {
      throw new ModbusException(ModbusException.ILLEGAL_ADDRESS);
    }
  }

  /** What an address holds, even if clients are refused it. */
  int held(Table table, int address) {
    return switch (table) {
      case COILS -> super.readCoils(address, 1)[0] ? 1 : 0;
      case DISCRETE_INPUTS -> super.readDiscreteInputs(address, 1)[0] ? 1 : 0;
      case HOLDING_REGISTERS -> super.readHoldingRegisters(address, 1)[0];
      case INPUT_REGISTERS -> super.readInputRegisters(address, 1)[0];
      case WIDE_HOLDING_REGISTERS, WIDE_INPUT_REGISTERS -> wideWords(table)[address];
    };
  }

  void load(Table table, int address, int value) {
    switch (table) {
      case COILS -> super.writeCoils(address, value != 0);
      case DISCRETE_INPUTS -> setDiscreteInputs(address, value != 0);
      case HOLDING_REGISTERS -> super.writeRegisters(address, value);
      case INPUT_REGISTERS -> setInputRegisters(address, value);
      case WIDE_HOLDING_REGISTERS, WIDE_INPUT_REGISTERS -> wideWords(table)[address] = value;
    }
  }

  private BitSet refused(Table table) {
    return refused.computeIfAbsent(table, unused -> new BitSet());
  }
}
