package dev.ferrule.benchmarks;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.Threads;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Relay;
import java.io.IOException;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Devices of all five protocols in a second process, which stall, hang up and restart at random.
 * Each has a clock and two constants, so that a late or misplaced answer shows.
 */
public final class FlakyPlant {
  static final int FIRST = 1111;
  static final int SECOND = 2222;

  /** The clock counts tenths of a second up to this, which fits every protocol's integer. */
  static final int CLOCK_WRAP = 30_000;

  private static final long STALL_MILLIS = 4000;

  /** A device, and the names of its three points. */
  enum Kind {
    MODBUS("modbus://127.0.0.1:0", "", "hr:0", "hr:200", "hr:400"),
    MODBUS_RTU("modbus+rtu://127.0.0.1:0", "", "hr:0", "hr:200", "hr:400"),
    S7("s7://127.0.0.1:0", "", "DB1.DBW0:INT", "MW10:INT", "QW0:INT"),
    DF1("df1://127.0.0.1:0", "", "N7:0", "F8:0", "B3:0"),
    THINGSET(described("thingset"), "", "A/wClock", "B/wFirst", "C/wSecond"),
    THINGSET_BINARY(described("thingset"), "&mode=binary", "A/wClock", "B/wFirst", "C/wSecond"),
    MSR(described("msr"), "", "/clock", "/first", "/second");

    final String simulator;
    final String options;
    final String clock;
    final String first;
    final String second;

    Kind(String simulator, String options, String clock, String first, String second) {
      this.simulator = simulator;
      this.options = options;
      this.clock = clock;
      this.first = first;
      this.second = second;
    }

    private static String described(String scheme) {
      return scheme
          + "://127.0.0.1:0?device="
          + Folders.repository("benchmarks/soak-" + scheme + ".yaml");
    }
  }

  private final Kind kind;
  private final Random random;
  private final Relay network;
  private Simulator simulator;
  private Device inside;

  private FlakyPlant(Kind kind) {
    this.kind = kind;
    this.random = new Random(kind.name().hashCode());
    this.simulator = Ferrule.simulate(kind.simulator);
    this.inside = prepare(kind, simulator);
    this.network = new Relay(simulator.uri());
  }

  /** Prints each kind's URI. The faults end after the given seconds. */
  public static void main(String[] args) throws IOException {
    double end = Processes.seconds() + Integer.parseInt(args[0]);
    for (Kind kind : Kind.values()) {
      FlakyPlant device = new FlakyPlant(kind);
      System.out.println(
          device.network.inPlaceOf(address(device.simulator)) + "?timeout=500ms" + kind.options);
      Threads.daemon(kind.name(), () -> device.live(end)).start();
    }
    Processes.awaitParent();
  }

  static long clockAt(long epochMillis) {
    return epochMillis / 100 % CLOCK_WRAP;
  }

  private void live(double endOfFaults) {
    tick(Soak.CALM_SECONDS * 1000L);
    while (Processes.seconds() < endOfFaults) {
      switch (random.nextInt(4)) {
        case 0 -> network.cut();
        case 1 -> restart();
        default -> {
          network.stall();
          // Some stalls end just after a timeout, when the late answer meets the next request.
          tick(random.nextBoolean() ? STALL_MILLIS : 400 + random.nextInt(1200));
          network.resume();
        }
      }
      tick(2000 + random.nextInt(6000));
    }
    tick(Integer.MAX_VALUE);
  }

  private void restart() {
    inside.close();
    simulator.close();
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(random.nextInt(3000)));
    simulator = Ferrule.simulate(kind.simulator);
    inside = prepare(kind, simulator);
    network.redirect(simulator.uri());
  }

  private void tick(long millis) {
    for (double end = Processes.seconds() + millis / 1e3; Processes.seconds() < end; ) {
      inside.write(kind.clock, clockAt(System.currentTimeMillis()));
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
    }
  }

  private static Device prepare(Kind kind, Simulator simulator) {
    Device device = Ferrule.open(address(simulator) + "?timeout=10s");
    device.write(kind.clock, clockAt(System.currentTimeMillis()));
    device.write(kind.first, FIRST);
    if (device.point(kind.second).access().writable()) {
      device.write(kind.second, SECOND);
    }
    return device;
  }

  private static String address(Simulator simulator) {
    return simulator.uri().replaceFirst("\\?.*", "");
  }
}
