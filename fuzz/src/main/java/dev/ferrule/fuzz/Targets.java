package dev.ferrule.fuzz;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** All targets, each with the number of mutations that the ordinary build has time for. */
enum Targets {
  MSPEC(SpecTarget::interpreted, 1500),
  GENERATOR(SpecTarget::compiled, 60),
  FRAMES(FrameTarget::new, 20_000),
  CAPTURE(CaptureTarget::new, 1000),
  EXPRESSION(ExpressionTarget::new, 5000),
  SCHEMA(SchemaTarget::new, 400),
  TABLE(TableTarget::new, 300),
  PROGRAMS(ProgramFileTarget::new, 600),
  ADDRESS(AddressTarget::new, 1000),
  URI(UriTarget::new, 500),
  FLEET(FleetTarget::new, 400),
  GATEWAY(GatewayTarget::new, 400),
  MQTT(MqttTarget::new, 40),
  SPARKPLUG(SparkplugTarget::new, 40),
  PASTE(PasteTarget::new, 500),
  HISTORY(HistoryTarget::new, 3000),
  MODBUS(() -> new WireTarget(Protocols.MODBUS, Scripts.MODBUS), 400),
  S7(() -> new WireTarget(Protocols.S7, List.of()), 400),
  DF1(() -> new WireTarget(Protocols.DF1, List.of()), 400),
  MSR(() -> new WireTarget(Protocols.MSR, Scripts.MSR), 150),
  THINGSET(() -> new WireTarget(Protocols.THINGSET, Scripts.THINGSET), 400),
  OPCUA(OpcUaTarget::new, 200),
  NODE(NodeTarget::new, 200);

  @SuppressWarnings("ImmutableEnumChecker") // Each is a constructor.
  private final Supplier<Target> maker;

  final int quickRuns;

  Targets(Supplier<Target> maker, int quickRuns) {
    this.maker = maker;
    this.quickRuns = quickRuns;
  }

  Target make() {
    return new LogWatch(maker.get());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  static Optional<Targets> named(String name) {
    return Stream.of(values()).filter(target -> target.toString().equals(name)).findFirst();
  }
}
