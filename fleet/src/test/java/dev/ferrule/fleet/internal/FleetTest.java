package dev.ferrule.fleet.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ferrule.core.Access;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteResult;
import dev.ferrule.core.internal.device.Changes;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.testkit.Ports;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FleetTest {
  private final VirtualNetwork network = new VirtualNetwork();
  private final List<String> reported = new CopyOnWriteArrayList<>();
  private final List<String> notes = new CopyOnWriteArrayList<>();

  private static Fleet load(String yaml, Network network) {
    Problems problems = new Problems();
    Settings settings = new Settings(Path.of(""), Map.of("UNIT", "1")::get);
    Fleet fleet =
        new Fleet(
            DeviceConfig.readAll(YamlNode.parse(SourceFile.of("f.yaml", yaml), problems), settings),
            network,
            problems);
    problems.throwIfErrors();
    return fleet;
  }

  @Test
  void everyMistakeIsReportedAtOnceByLine() {
    String yaml =
        """
        - { name: a, uri: 'modbus://h?schema=builtin:meter', points: [grid/Votlage L1] }
        - { name: a, uri: 'modbus://h?unti=1' }
        - { name: c, uri: 'modbus://h?unit=${MISSING}' }
        - { name: d, uri: 'modbus://h', evry: 1s }
        - { name: e/f, uri: 'modbus://h?schema=gone.yaml', every: 0s, deadband: -1 }
        - { name: g, uri: 'modbus://h?schema=builtin:meter', writable: ['**', grid/Power] }
        """;
    assertThatThrownBy(() -> load(yaml, network))
        .hasMessageContainingAll(
            "f.yaml:1:63: error: No point is named 'grid/Votlage L1'. Did you mean",
            "f.yaml:2:11: error: A device is named 'a' already",
            "Did you mean 'unit'?",
            "MISSING is not set",
            "Did you mean 'every'?",
            "lists no points",
            "no slash",
            "gone.yaml: no such file",
            "f.yaml:6:71: error: This is read-only",
            "1ms or more",
            "from 0 up");
  }

  @Test
  void aVariableAmongAUrisOptionsStaysOneValue() {
    Settings settings = new Settings(Path.of(""), Map.of("ODD", "a&b=%41")::get);
    YamlNode node = YamlNode.parse(SourceFile.of("f", "x://h?password=${ODD}"), new Problems());
    assertThat(settings.uri(node).orElseThrow().password()).contains("a&b=%41");
  }

  @Test
  void aDeadbandIsMeasuredFromTheLastReportAndNeverHidesAnOutage() {
    Point point = new Point("p", Type.FLOAT64, Access.READ);
    Changes changes = new Changes(1);
    Stream<Reading> readings =
        Stream.of(10.0, 10.6, 11.2, 10.5, null, 10.5, Double.NaN, Double.NaN)
            .map(
                value ->
                    value == null
                        ? Reading.without(point, Instant.EPOCH, Quality.UNREACHABLE, "gone")
                        : Reading.good(point, Instant.EPOCH, Value.of(value)));
    assertThat(changes.filter(readings.toList()))
        .map(Reading::toString)
        .containsExactly("p = 10.0", "p = 11.2", "p is unreachable: gone", "p = 10.5", "p = NaN");
  }

  @Test
  void groupsHaveTheirOwnRatesAndADeadDeviceHoldsUpNothing() {
    try (Simulator meter =
            Ferrule.simulate("modbus://127.0.0.1:0?schema=builtin:meter&timeout=30s");
        Fleet fleet =
            load(
                """
                - { name: dead, uri: 'modbus://127.0.0.1:%s', points: hr:0, every: 10ms }
                - name: meter
                  uri: %s&unit=${UNIT}
                  every: 10ms
                  points: [limits/*, grid/Power, device/Serial number]
                  writable: [limits/Ex*]
                  groups: [{ points: limits/*, changes: true }, { points: grid/Energy, every: 1h }]
                """
                    .formatted(Ports.free(), meter.uri()),
                Network.system())) {
      fleet.start(recorder());
      await()
          .until(
              () ->
                  Collections.frequency(reported, "grid/Power = -4200.0 W") > 5
                      && !notes.isEmpty());
      assertThat(reported)
          .containsOnlyOnce(
              "limits/Mode = Fixed",
              "grid/Energy = 12345.67 kWh",
              "device/Serial number = FE-0042");
      assertThat(fleet.members())
          .extracting(member -> member.latest().state())
          .containsExactly(Latest.State.UNREACHABLE, Latest.State.OK);
      assertThat(notes).singleElement().asString().startsWith("dead: unreachable. Cannot connect");

      Member member = fleet.member("meter").orElseThrow();
      assertThat(member.loop().await(member.write("limits/Mode", Value.of("Off")))).isEmpty();
      assertThat(member.loop().await(member.write("limits/Export power", Value.of(2))))
          .get()
          .extracting(WriteResult::outcome)
          .isEqualTo(Outcome.WRITTEN);
      await().until(() -> reported.contains("limits/Export power = 2.0 kW"));
    }
  }

  @Test
  void aWritableGlobDoesNotOpenAddressesOrExpressions() {
    try (Fleet fleet =
        load("- { name: m, uri: 'modbus://h?schema=builtin:meter', writable: '**' }", network)) {
      assertThat(network.loop().await(fleet.member("m").orElseThrow().write("hr:0", Value.of(1))))
          .isEmpty();
      assertThat(network.connectAttempts()).isZero();
    }
  }

  private Fleet.Listener recorder() {
    return new Fleet.Listener() {
      @Override
      public void readings(String device, List<Reading> readings) {
        readings.forEach(reading -> reported.add(reading.toString()));
      }

      @Override
      public void note(String message) {
        notes.add(message);
      }
    };
  }
}
