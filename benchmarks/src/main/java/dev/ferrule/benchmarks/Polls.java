package dev.ferrule.benchmarks;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Reading;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Field;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.schema.internal.expr.RawValues;
import dev.ferrule.schema.internal.read.Port;
import dev.ferrule.schema.internal.read.ReadPlan;
import dev.ferrule.schema.internal.read.ReadSettings;
import dev.ferrule.schema.internal.read.SchemaReader;
import dev.ferrule.testkit.Folders;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** One poll of a real schema, from replies in memory to readings. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH runs the set-up first.
public class Polls {
  private static final String TENFOLD = "SDM630x10";

  @Param({"SDM630", "SunSpec2025", TENFOLD})
  public String name;

  private ReadPlan plan;
  private PointTable table;
  private byte[] registers;

  static void compare(Report report) throws RunnerException {
    Jmh jmh = new Jmh(Polls.class, report);
    for (String name : List.of("SDM630", "SunSpec2025")) {
      report.ratio(
          name.toLowerCase(Locale.ROOT) + "/hand",
          jmh.cost("byHand " + name).nanos() / jmh.cost("bySchema " + name).nanos());
    }
    Jmh.Cost usual = jmh.cost("bySchema SDM630");
    Jmh.Cost tenfold = jmh.cost("bySchema " + TENFOLD);
    report.growth("time", usual.nanos(), tenfold.nanos());
    report.growth("memory", usual.bytes(), tenfold.bytes());
  }

  static Path schemaFile(String name) {
    return Folders.shared("data/modbus-schema/" + name + ".yaml").toAbsolutePath();
  }

  /** All registers of the schema's one table, as its first test has them. */
  static int[] registersOf(Schema schema) {
    Table table = schema.declaredRanges().get(0).table();
    RawValues values = schema.scenarios().get(0).input();
    return IntStream.range(0, Table.SIZE)
        .map(address -> Math.max(0, values.get(table, address)))
        .toArray();
  }

  /** The meter's block ten times, each 400 registers further on. */
  private static Path tenfoldFile() throws IOException {
    List<Field> fields = Schema.load(schemaFile("SDM630")).fields();
    StringBuilder yaml =
        new StringBuilder(
            "description: Ten meters\nschemaFeatureLevel: 2\nmaxRegistersPerModbusRequest: 80\nblocks:\n");
    for (int block = 0; block < 10; block++) {
      yaml.append("- id: b%s\n  description: A meter\n  fields:\n".formatted(block));
      for (Field field : fields) {
        int address = 400 * block + field.inputs().get(0).range().start();
        yaml.append(
            "  - { id: '%s', description: A value, expression: 'ieee754_32(ir:%s#2)' }\n"
                .formatted(field.id(), address));
      }
    }
    return Files.writeString(Folders.repository("benchmarks/target/tenfold.yaml"), yaml);
  }

  @Setup
  public void checkThatBothAgree() throws IOException {
    Path file = name.equals(TENFOLD) ? tenfoldFile() : schemaFile(name);
    Schema schema = Schema.load(file);
    ByteBuffer bytes = ByteBuffer.allocate(2 * Table.SIZE);
    IntStream.of(registersOf(name.equals(TENFOLD) ? Schema.load(schemaFile("SDM630")) : schema))
        .forEach(register -> bytes.putChar((char) register));
    registers = bytes.array();
    plan =
        new SchemaReader(new Memory(), ReadSettings.of(schema))
            .plan(schema.fields().stream().filter(field -> !field.system()).toList());
    table = new PointTable(file, schema, ByteBuffer.wrap(registers));
    List<String> expected = bySchema().stream().map(Polls::essence).toList();
    List<String> actual = byHand().stream().map(Polls::essence).toList();
    Report.check(expected.size() == actual.size(), "The counts differ");
    IntStream.range(0, expected.size())
        .forEach(
            i ->
                Report.check(
                    expected.get(i).equals(actual.get(i)),
                    expected.get(i) + " is not " + actual.get(i)));
  }

  @Benchmark
  public List<Reading> bySchema() {
    return plan.poll().join();
  }

  @Benchmark
  public List<Reading> byHand() {
    return table.read(ByteBuffer.wrap(registers), now());
  }

  private static String essence(Reading reading) {
    return reading.isGood() ? reading.toString() : reading.point().name() + " " + reading.quality();
  }

  private static Instant now() {
    return Instant.ofEpochMilli(System.currentTimeMillis());
  }

  /** Makes each reply once, since the hand-written side is handed its bytes too. */
  private final class Memory implements Port {
    private final Map<AddressRange, byte[]> replies = new HashMap<>();

    @Override
    public CompletableFuture<byte[]> read(AddressRange range) {
      return completedFuture(
          replies.computeIfAbsent(
              range, same -> Arrays.copyOfRange(registers, 2 * range.start(), 2 * range.end())));
    }

    @Override
    public boolean mayBeHole(DeviceException failure) {
      return false;
    }

    @Override
    public long connection() {
      return 0;
    }

    @Override
    public Instant now() {
      return Polls.now();
    }

    @Override
    public long nanoTime() {
      return System.nanoTime();
    }
  }
}
