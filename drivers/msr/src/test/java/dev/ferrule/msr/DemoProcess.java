package dev.ferrule.msr;

import dev.ferrule.core.Device;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.msr.internal.server.Declarations;
import dev.ferrule.msr.internal.server.Server;
import java.util.List;

/** The first variables of the recorded process, on our server in virtual time. */
final class DemoProcess {
  static final long START = 1_797_847_169_000_000_000L;
  static final String ODD_NAME = "/text/Größe <a&b> \"q\" 's'";

  final VirtualNetwork network = new VirtualNetwork();
  final Declarations process = new Declarations();
  final MsrParameter gain = parameter("/ctl/gain", Type.FLOAT64, 1.5).describe("", "Loop gain");
  final MsrTask fast = process.task(100);
  final MsrAlarm limit = fast.event("/Limit", MsrEvent.Priority.WARNING, "First", "Second");
  final MsrAlarm stop = fast.event("/Tür <open>", MsrEvent.Priority.EMERGENCY, "a & b");

  private final MsrSignal tick = fast.signal("/fast/tick", new Type.Int(32, false));
  private final MsrSignal ramp = fast.signal("/fast/ramp", Type.FLOAT64);
  private final MsrSignal vec = fast.signal("/fast/vec", new Type.Array(Type.INT16, 3));
  private final MsrSignal gainCopy;
  private long cycle;

  DemoProcess() {
    parameter("/ctl/vec", new Type.Array(Type.FLOAT64, 4), List.of(1, 2.5, -3, 1e-7));
    parameter("/ctl/mat", matrix(2, 3), new int[][] {{11, 12, 13}, {21, 22, 23}});
    parameter("/ctl/limit", Type.FLOAT64, 20).accepting(value -> value.asDouble() <= 100);
    parameter("/types/bool", new Type.Int(8, true), 1);
    parameter(ODD_NAME, Type.FLOAT64, 21.5).describe("µm", "a < b & \"c\"\n\u0001");
    fast.signal("/fast/mat", matrix(2, 2));
    fast.signal("/fast/quarter", Type.FLOAT32);
    gainCopy = fast.signal("/fast/gain", Type.FLOAT64);
    process.task(10).signal("/slow/count", new Type.Int(32, false));
  }

  static Type matrix(int rows, int columns) {
    return new Type.Array(new Type.Array(Type.FLOAT64, columns), rows);
  }

  MsrParameter parameter(String name, Type type, Object initial) {
    return process.parameter(name, type, Value.from(initial));
  }

  Simulator start() {
    return Server.start(process, Setup.of("msr://plant", network), network.loop());
  }

  RawClient connect() {
    return new RawClient(network);
  }

  Device open(String options) {
    return Drivers.open(Setup.of("msr://plant" + options, network));
  }

  /** Publishes cycles, which the server sends once time moves on. */
  void run(int cycles) {
    for (long end = cycle + cycles; cycle < end; cycle++) {
      tick.set(cycle);
      ramp.set((double) cycle / 3);
      vec.set(0, cycle % 1000);
      vec.set(1, -(cycle % 1000));
      vec.set(2, 7);
      gainCopy.set(gain.getDouble());
      fast.publish(START + cycle * 10_000_000);
    }
  }
}
