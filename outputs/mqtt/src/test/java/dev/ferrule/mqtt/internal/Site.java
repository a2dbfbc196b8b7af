package dev.ferrule.mqtt.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.FleetConfig;
import dev.ferrule.fleet.internal.FleetListener;
import dev.ferrule.fleet.internal.FleetPlan;
import dev.ferrule.fleet.internal.Sections;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.fleet.internal.WriteService;
import dev.ferrule.history.internal.History;
import dev.ferrule.history.internal.HistoryConfig;
import dev.ferrule.output.internal.Output;
import dev.ferrule.output.internal.OutputConfig;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.OutputSection;
import dev.ferrule.output.internal.OutputStatus;
import dev.ferrule.output.internal.SharedServices;
import dev.ferrule.testkit.RecordedLog;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A simulated meter, a fleet, a history and the whole output, in virtual time. */
final class Site implements AutoCloseable {
  static final String METER = "modbus://meter?schema=builtin:meter";

  final VirtualNetwork network = new VirtualNetwork();
  final RecordedLog log = new RecordedLog();
  final MemoryBroker broker = new MemoryBroker();
  final Fleet fleet = new Fleet(network);
  final History history =
      History.open(new HistoryConfig(null, Duration.ofDays(1), 1 << 30), network.loop(), log);
  private final Path folder;
  private OutputHost host;
  private Output output;

  Site(Path folder) {
    this.folder = folder;
    simulate(METER);
    fleet.listen(
        new FleetListener() {
          @Override
          public void readings(String device, List<Reading> readings) {
            history.add(device, readings);
          }
        });
  }

  void simulate(String uri) {
    Drivers.simulate(Setup.of(uri, network));
  }

  /** {@code keys} are those of the output's section, besides its URI. */
  void start(String devices, String keys) {
    apply(devices);
    open(keys);
    fleet.start();
    advance(2);
  }

  void apply(String devices) {
    Problems problems = new Problems();
    FleetPlan plan =
        Fleet.check(
            FleetConfig.read(
                Sections.readDevices(SourceFile.of("f", devices), settings(), problems)),
            problems);
    problems.throwIfErrors();
    fleet.apply(plan);
  }

  /** The output starts as in a new process: it knows only what is in its folder. */
  void open(String keys) {
    Problems problems = new Problems();
    MqttOutputType type = new MqttOutputType();
    YamlNode yaml =
        YamlNode.parse(SourceFile.of("f", "{ uri: 'mqtt://broker', " + keys + " }"), problems);
    Optional<OutputConfig> config =
        type.read(new OutputSection(yaml.mapping(type.keys(), key -> false), settings(), Map.of()));
    problems.throwIfErrors();
    host =
        new OutputHost(
            "mqtt",
            new SharedServices(
                fleet,
                new WriteService(network.loop(), log),
                history,
                () -> history,
                network,
                Optional.of(folder)),
            log);
    output =
        host.forwardReadings(
            new MqttDestination((MqttConfig) config.orElseThrow(), host, broker), 1_000_000);
  }

  void stop() {
    output.close();
    host.close();
  }

  OutputStatus status() {
    return output.status();
  }

  void advance(int seconds) {
    network.loop().advance(Duration.ofSeconds(seconds));
  }

  long writesOf(String device) {
    return network
        .loop()
        .await(fleet.device(device).orElseThrow().diagnostics())
        .orElseThrow()
        .statistics()
        .writes();
  }

  @Override
  public void close() {
    history.close();
  }

  private Settings settings() {
    return new Settings(folder, name -> null);
  }
}
