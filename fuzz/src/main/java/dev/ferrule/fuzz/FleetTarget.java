package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.FleetConfig;
import dev.ferrule.fleet.internal.FleetPlan;
import dev.ferrule.fleet.internal.Sections;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A fleet's YAML: one that passes the check must run, and be the same when it is loaded again. */
final class FleetTarget implements Target {
  private static final int MOST_DEVICES_TO_RUN = 30;

  private static final String SEED =
      """
      x-meter: &meter { points: [grid/*], every: 500ms }
      devices:
        - <<: *meter
          name: m{n}
          each: { n: [1..2, '${UNIT}'] }
          uri: modbus://bus?schema=builtin:meter&unit={n}
          groups: [{ points: limits/*, every: 1m, deadband: 0.5 }]
          keepAlive: [{ point: limits/Export power, values: [1, 2], every: 1s }]
        - { name: rig, uri: 'msr://rig', points: '**', changes: true }
      computed:
        - { device: site, point: P, unit: W, expression: 'sum({m*/grid/Power}) / 1000' }
        - { device: m1, point: Q, kind: counter, expression: 'if({alarms/A} ; {site/P} ; {rig/osc/amplitude})' }
      alarms:
        - { name: A, when: '{m1/grid/Power} < 0', for: 1s, until: "{m1/limits/Mode} == 'Off'" }
        - { name: 'B{n}', each: [{ n: 1 }, { n: 2 }], unreachable: 'm{n}*' }
      """;

  @Override
  public List<byte[]> seeds() {
    return List.of(SEED.getBytes(UTF_8));
  }

  @Override
  public boolean accepts(byte[] input) {
    Optional<FleetPlan> plan =
        Checks.unlessRefused(() -> SourceFile.decode("fuzz.yaml", input))
            .filter(file -> !Inputs.mayLeaveFolder(file.text()))
            .flatMap(file -> Checks.unlessRefused(() -> check(file)));
    plan.filter(small -> small.devices().size() <= MOST_DEVICES_TO_RUN).ifPresent(FleetTarget::run);
    return plan.isPresent();
  }

  private static FleetPlan check(SourceFile file) {
    Problems problems = new Problems();
    Settings settings = new Settings(Path.of("no-such-folder"), Map.of("UNIT", "7")::get);
    FleetPlan plan =
        Fleet.check(
            FleetConfig.read(Sections.read(file, settings, FleetConfig.KEYS, problems)), problems);
    problems.throwIfErrors();
    return plan;
  }

  private static void run(FleetPlan plan) {
    VirtualNetwork network = new VirtualNetwork();
    Simulator meter = Drivers.simulate(Setup.of("modbus://bus?schema=builtin:meter", network));
    try (meter;
        Fleet fleet = new Fleet(network)) {
      fleet.apply(plan);
      fleet.start();
      network.loop().advance(Duration.ofSeconds(2));
      if (!fleet.apply(plan).devices().isEmpty()) {
        throw new AssertionError("The same plan changed the fleet");
      }
    }
  }
}
