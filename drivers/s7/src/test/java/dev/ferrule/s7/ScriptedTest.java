package dev.ferrule.s7;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Device;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.WriteResult;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** Tests of a device on a {@link ScriptedPlc}, none of which may break the CPU's limits. */
abstract class ScriptedTest {
  final ScriptedPlc plc = new ScriptedPlc();
  final Device device = plc.open("");

  @AfterEach
  void noLimitWasBroken() {
    assertThat(plc.violations).isEmpty();
  }

  /** Each point's value, or else its quality. */
  List<String> read(String... names) {
    return device.read(device.select(names)).stream()
        .map(each -> each.isGood() ? each.value().toString() : each.quality().toString())
        .toList();
  }

  WriteResult write(String name, Object value) {
    return device
        .write(List.of(new Write(device.point(name), Value.from(value))), WriteOptions.DEFAULT)
        .get(0);
  }
}
