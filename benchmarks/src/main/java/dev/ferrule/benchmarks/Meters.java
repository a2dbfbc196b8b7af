package dev.ferrule.benchmarks;

import dev.ferrule.modbus.ModbusMemory;
import dev.ferrule.modbus.ModbusServer;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Simulated SDM630 meters in a second process, each on a loopback port of its own. */
public final class Meters implements AutoCloseable {
  static final int VALUES_EACH = 85;

  private final Peer process;
  private final List<String> uris;

  Meters(int count) {
    process = Processes.start(Meters.class, count + " " + Polls.schemaFile("SDM630"));
    uris = List.of(process.awaitLine("modbus://").split(" ", -1));
  }

  /** The {@code devices} of a gateway file that polls the first {@code count} every second. */
  String devices(int count) {
    return devices(count, "1s");
  }

  String devices(int count, String every) {
    String schema = Polls.schemaFile("SDM630").toString();
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                "{ name: m%s, uri: '%s?schema=%s', every: %s }"
                    .formatted(i, uris.get(i), schema, every))
        .collect(Collectors.joining(",\n", "[", "]"));
  }

  List<Integer> ports() {
    return uris.stream().map(uri -> URI.create(uri).getPort()).toList();
  }

  @Override
  public void close() {
    process.close();
  }

  public static void main(String[] args) throws IOException {
    String[] countAndSchema = args[0].split(" ", 2);
    ModbusMemory memory = new ModbusMemory();
    memory.setInputRegisters(0, Polls.registersOf(Schema.load(Path.of(countAndSchema[1]))));
    System.out.println(
        Stream.generate(
                () -> ModbusServer.builder().unit(1, memory).start("modbus://127.0.0.1:0").uri())
            .limit(Integer.parseInt(countAndSchema[0]))
            .collect(Collectors.joining(" ")));
    Processes.awaitParent();
  }
}
