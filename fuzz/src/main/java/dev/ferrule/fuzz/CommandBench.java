package dev.ferrule.fuzz;

import dev.ferrule.broker.internal.Message;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.FleetListener;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.fleet.internal.WriteService;
import dev.ferrule.gateway.internal.GatewayPlan;
import dev.ferrule.history.internal.History;
import dev.ferrule.history.internal.HistoryConfig;
import dev.ferrule.output.internal.Destination;
import dev.ferrule.output.internal.Output;
import dev.ferrule.output.internal.OutputConfig;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.SharedServices;
import dev.ferrule.text.SourceFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A gateway in virtual time: a simulated PLC named {@code plc}, and one output on a broker. */
final class CommandBench implements AutoCloseable {
  private static final String PLC = "s7://plc";
  private static final String READ_ONLY = "MW100:INT";
  private static final String FILE =
      """
      devices:
        - name: plc
          uri: %s
          every: 1m
          points: &all ['MW0:INT', 'MD4:REAL', 'M8.0', 'MW10:INT[2]', 'DB1.DBB20:STRING(8)', 'DB1.DBB40:DTL']
          writable: *all
          groups: [{ points: '%s', every: 1m }]
      """
          .formatted(PLC, READ_ONLY);

  private static final Logger LOG = LoggerFactory.getLogger(CommandBench.class);

  final MemoryBroker broker = new MemoryBroker();
  private final VirtualNetwork network = new VirtualNetwork();
  private final Simulator plc = Drivers.simulate(Setup.of(PLC, network));
  private final Fleet fleet = new Fleet(network);
  private final History history =
      History.open(new HistoryConfig(null, Duration.ofDays(1), 1 << 30), network.loop(), LOG);
  private final OutputHost host;
  private final Output output;

  /** {@code section} is the output's part of the file; {@code destination} names its class. */
  CommandBench(String section, String destination) {
    GatewayPlan plan =
        GatewayPlan.check(
            SourceFile.of("fuzz.yaml", FILE + section),
            new Settings(Path.of("no-such-folder"), name -> null));
    fleet.apply(plan.fleet());
    fleet.listen(
        new FleetListener() {
          @Override
          public void readings(String device, List<Reading> readings) {
            history.add(device, readings);
          }
        });
    WriteService writes = new WriteService(network.loop(), LOG);
    host =
        new OutputHost(
            "fuzz",
            new SharedServices(fleet, writes, history, () -> history, network, Optional.empty()),
            LOG);
    OutputConfig config = plan.outputs().values().iterator().next();
    output =
        host.forwardReadings(
            (Destination) Internals.create(destination, config, host, broker), 1000);
    fleet.start();
    network.loop().advance(Duration.ofSeconds(2));
  }

  /** Publishes a command, and gives the number of writes that it has caused. */
  long send(String topic, byte[] payload) {
    long before = writes();
    broker.deliver(new Message(topic, payload, true, false));
    network.loop().advance(Duration.ofSeconds(1));
    Checks.requireEqual("A point that is not writable", Value.of(0), plc.get(READ_ONLY));
    return writes() - before;
  }

  @Override
  public void close() {
    output.close();
    host.close();
    fleet.close();
    history.close();
    plc.close();
  }

  private long writes() {
    return network
        .loop()
        .await(fleet.device("plc").orElseThrow().diagnostics())
        .orElseThrow()
        .statistics()
        .writes();
  }
}
