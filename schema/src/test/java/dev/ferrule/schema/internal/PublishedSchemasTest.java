package dev.ferrule.schema.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import dev.ferrule.schema.internal.Scenario.Expectation;
import dev.ferrule.schema.internal.read.ReadPlan;
import dev.ferrule.schema.internal.read.ReadSettings;
import dev.ferrule.schema.internal.read.SchemaReader;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Polls the schemas that the Modbus Schema Toolkit publishes. */
@Interop
class PublishedSchemasTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SDM630",
        "SunSpec2025",
        "QuickTestDevice",
        "EUI48",
        "RegisterAddressing",
        "String"
      })
  void aPollGivesWhatTheFirstTestExpects(String name) {
    Schema schema = load(name);
    Scenario scenario = schema.scenarios().get(0);
    List<Expectation> expectations = scenario.expectations();
    ScriptedDevice device = new ScriptedDevice(scenario.input());
    ReadPlan plan =
        new SchemaReader(device, ReadSettings.of(schema))
            .plan(expectations.stream().map(Expectation::field).toList());

    for (int poll = 0; poll < 2; poll++) {
      List<Reading> readings = device.await(plan.poll());
      assertThat(readings).isNotEmpty().hasSameSizeAs(expectations);
      for (int i = 0; i < readings.size(); i++) {
        assertGives(readings.get(i), expectations.get(i).expected());
      }
    }
  }

  @Test
  void aSecondPollLeavesOutWhatIsImmutable() {
    Schema schema = load("SunSpec2025");
    ScriptedDevice device = new ScriptedDevice();
    ReadPlan plan = planAll(schema, device);
    device.poll(plan);
    device.poll(plan);

    assertThat(device.requests).hasSize(7);
    assertThat(device.requests.stream().mapToInt(AddressRange::count).sum()).isEqualTo(771);
  }

  @ParameterizedTest
  @CsvSource({"SDM630, 14", "ThermiaGenesis13, 65"})
  void learnsADeviceThatRefusesEveryUndeclaredAddress(String name, int fewest) {
    Schema schema = load(name);
    List<AddressRange> declared = schema.declaredRanges();
    ScriptedDevice device = new ScriptedDevice();
    device.refuse(
        request ->
            IntStream.range(request.start(), request.end())
                .mapToObj(address -> new AddressRange(request.table(), address, 1))
                .anyMatch(address -> declared.stream().noneMatch(address::overlaps)));
    ReadPlan plan = planAll(schema, device);

    assertThat(device.poll(plan)).doesNotContain("rejected");
    assertThat(device.refusals).isLessThanOrEqualTo(30);
    assertThat(device.poll(plan)).doesNotContain("rejected");
    assertThat(device.requests).hasSize(fewest);
  }

  private static void assertGives(Reading reading, List<String> expected) {
    if (!reading.isGood()) {
      assertThat(expected).as("%s", reading).isEmpty();
    } else if (reading.value() instanceof Value.Real real) {
      assertThat(real.value()).isCloseTo(Double.parseDouble(expected.get(0)), within(0.000_501));
    } else {
      Value value = reading.value();
      List<Value> items = value instanceof Value.Array list ? list.elements() : List.of(value);
      assertThat(items).as("%s", reading).map(Value::toString).isEqualTo(expected);
    }
  }

  private static ReadPlan planAll(Schema schema, ScriptedDevice device) {
    return new SchemaReader(device, ReadSettings.of(schema))
        .plan(schema.fields().stream().filter(field -> !field.system()).toList());
  }

  private static Schema load(String name) {
    return Schema.load(Folders.shared("data/modbus-schema/" + name + ".yaml"));
  }
}
