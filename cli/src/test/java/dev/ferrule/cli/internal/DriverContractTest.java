package dev.ferrule.cli.internal;

import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.drivertest.DriverContract;
import dev.ferrule.testkit.Folders;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The contract, held against every driver and its own simulator. */
@ParameterizedClass
@EnumSource
class DriverContractTest extends DriverContract {
  /**
   * A real that can be written, a value that stays as it is, and a name that the device has nothing
   * behind.
   */
  enum Subject {
    MODBUS(
        "modbus://127.0.0.1:0?schema=builtin:meter&strict=true",
        "schema=builtin:meter",
        "limits/Export power",
        "grid/Frequency",
        "hr:60000"),
    S7(
        "s7://127.0.0.1:0?tags=" + example("s7-tags.csv"),
        "tags=" + example("s7-tags.csv"),
        "Boiler/Setpoint",
        "MW10:INT",
        "DB99.DBW0:INT"),
    DF1(
        "df1://127.0.0.1:0",
        "tags=" + example("df1-tags.csv"),
        "tank/Temperature",
        "N7:3",
        "N99:0"),
    THINGSET(
        "thingset://127.0.0.1:0?version=0.6", "", "Load/sLimit_A", "Bat/sNumCells", "Bat/rGone"),
    THINGSET_EARLY(
        "thingset://127.0.0.1:0", "mode=binary", "conf/LoadLimit_A", "conf/NumCells", "conf/Gone"),
    MSR("msr://127.0.0.1:0", "", "/osc/amplitude", "/osc/frequency", "/gone"),
    OPC_UA("opc.tcp://127.0.0.1:0", "", "Boiler/Setpoint", "Boiler/Model", "ns=2;s=Gone");

    final String simulator;
    final String options;
    final String setpoint;
    final String other;
    final String missing;

    Subject(String simulator, String options, String setpoint, String other, String missing) {
      this.simulator = simulator;
      this.options = options;
      this.setpoint = setpoint;
      this.other = other;
      this.missing = missing;
    }

    private static Path example(String name) {
      return Folders.repository("examples/" + name);
    }
  }

  private final Subject subject;

  DriverContractTest(Subject subject) {
    super(subject.options, subject.setpoint, subject.other, subject.missing);
    this.subject = subject;
  }

  @Override
  protected Simulator startDevice() {
    return Ferrule.simulate(subject.simulator);
  }
}
