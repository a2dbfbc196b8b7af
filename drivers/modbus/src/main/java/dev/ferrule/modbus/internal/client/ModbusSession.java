package dev.ferrule.modbus.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Point;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.FunctionNames;
import dev.ferrule.core.internal.io.LineSettings;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.link.Timing;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.Transport;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.DeviceSettings;
import dev.ferrule.schema.internal.Field;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.read.ReadSettings;
import dev.ferrule.schema.internal.read.SchemaReader;
import dev.ferrule.schema.internal.recording.Recorder;
import dev.ferrule.schema.internal.recording.Recording;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;

/** One unit's named points: a schema's fields, and any address or expression. */
public final class ModbusSession implements SchemaSession {
  /** What a request costs on a serial line besides its data: both frames' overhead and two gaps. */
  private static final int REQUEST_CHARACTERS = 20;

  /** How long a device usually takes to start its reply. */
  private static final Duration USUAL_TURNAROUND = Duration.ofMillis(20);

  private final Schema schema;
  private final OptionalInt writeFunction;
  private final Unit unit;
  private final ReadSettings settings;
  private final SchemaReader reader;

  public ModbusSession(Setup setup, Schema schema) {
    DeviceUri uri = setup.uri();
    DeviceSettings device = schema.settings();
    Timing timing =
        LinkOptions.timing(
            uri,
            device.pauseBetweenRequests().orElse(Duration.ZERO),
            device.pauseAfterConnect().orElse(Duration.ZERO));
    this.settings = readSettings(uri, schema, timing);
    this.schema = schema;
    this.writeFunction = FieldWrite.functionIn(uri);
    this.unit = Unit.open(setup, Unit.idIn(uri), timing, device);
    this.reader = new SchemaReader(unit, settings);
  }

  private ModbusSession(ModbusSession other, Schema schema) {
    this.settings = other.settings;
    this.schema = schema;
    this.writeFunction = other.writeFunction;
    this.unit = other.unit;
    this.reader = new SchemaReader(unit, settings);
  }

  /**
   * A session on the same unit, with the same options, for another schema. It has not yet learnt
   * which addresses are refused.
   */
  ModbusSession describedBy(Schema other) {
    return new ModbusSession(this, other);
  }

  private static ReadSettings readSettings(DeviceUri uri, Schema schema, Timing timing) {
    Transport transport = Transport.of(uri.scheme());
    LineSettings line = transport.line(uri);
    int requestCost = ReadSettings.UNLIMITED;
    if (line != null) {
      long request =
          line.timeFor(REQUEST_CHARACTERS).plus(USUAL_TURNAROUND).plus(timing.pause()).toNanos();
      long register =
          line.timeFor(transport.framing().frameLength(2) - transport.framing().frameLength(0))
              .toNanos();
      requestCost = (int) Math.min(requestCost, request / register);
    }
    return new ReadSettings(
        uri.integer("max-registers", 1, Functions.MAX_READ_REGISTERS)
            .orElse(schema.settings().maxRegisters()),
        uri.integer("max-gap", 0, Functions.MAX_READ_REGISTERS).orElse(ReadSettings.UNLIMITED),
        !uri.flag("merge").orElse(true),
        requestCost,
        schema.keptOutOfRequests());
  }

  @Override
  public Unit unit() {
    return unit;
  }

  @Override
  public Loop loop() {
    return unit.loop();
  }

  @Override
  public CompletableFuture<List<Point>> points() {
    return completedFuture(
        schema.fields().stream().filter(field -> !field.system()).map(Field::point).toList());
  }

  @Override
  public CompletableFuture<Optional<Point>> find(String name) {
    return completedFuture(lookUp(name).map(Field::point));
  }

  @Override
  public String namingAdvice() {
    return schema.fields().isEmpty()
        ? "Give an address such as hr:10, an expression such as int16(hr:10)/10, or the URI a schema."
        : "Names are 'Block id/Field id'; browse lists them.";
  }

  @Override
  public Poll plan(List<Point> points) {
    unit.requireNotBroadcast();
    return reader.plan(points.stream().map(this::field).toList())::poll;
  }

  @Override
  public List<Point> interpretations(String address) {
    Field field = lookUp(address).orElse(null);
    AddressRange first =
        field == null ? null : field.formula().ranges().stream().findFirst().orElse(null);
    if (first == null || first.table().holdsBits()) {
      throw new UsageException(
          Texts.quote(address) + " is no register. Give one such as hr:10 or ir:0.");
    }
    return RegisterInterpretations.at(first.table(), first.start());
  }

  @Override
  public CompletableFuture<PreparedWrite> prepare(Point point, Value value) {
    Field field = field(point);
    OptionalInt function =
        field.writeFunction().isPresent() ? field.writeFunction() : writeFunction;
    return reader
        .prepareWrite(field, value)
        .thenApply(write -> new FieldWrite(unit, write, function.orElse(0), reader::wrote));
  }

  @Override
  public CompletableFuture<Optional<Value>> call(String function, List<Value> arguments) {
    if (function.equals(RawCall.NAME)) {
      return RawCall.send(unit, arguments).thenApply(Optional::of);
    }
    FunctionNames.requirePlain(function, arguments, List.of("identify", RawCall.NAME));
    return Identification.read(unit)
        .thenApply(objects -> Optional.of(new Value.Struct(Identification.named(objects))));
  }

  @Override
  public CompletableFuture<Recording> record() {
    if (schema.fields().isEmpty()) {
      throw new UsageException(
          "There are no fields to record. Give the URI schema=FILE or schema=sunspec.");
    }
    unit.requireNotBroadcast();
    return Recorder.record(schema, unit, settings);
  }

  @Override
  public Optional<Station<?, ?>> station() {
    return Optional.of(unit.station());
  }

  @Override
  public Statistics statistics() {
    return unit.statistics();
  }

  @Override
  public void close() {
    unit.close();
  }

  boolean knows(String name) {
    return lookUp(name).isPresent();
  }

  private Optional<Field> lookUp(String name) {
    return schema.field(name).or(() -> schema.adHoc(name));
  }

  private Field field(Point point) {
    return lookUp(point.name())
        .orElseThrow(
            () ->
                new UsageException(Texts.quote(point.name()) + " is not a point of this device."));
  }
}
