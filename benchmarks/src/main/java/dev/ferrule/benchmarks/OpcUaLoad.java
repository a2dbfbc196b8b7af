package dev.ferrule.benchmarks;

import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Reading;
import dev.ferrule.gateway.internal.Gateway;
import dev.ferrule.modbus.ModbusMemory;
import dev.ferrule.modbus.ModbusServer;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import dev.ferrule.testkit.Relay;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Registers that change ten times a second, from Modbus through the gateway and its history to an
 * OPC UA subscriber; beside a bare Milo server that makes up as many changes.
 */
public final class OpcUaLoad {
  static final int POINTS_EACH = 100;
  static final Duration EVERY = Duration.ofMillis(100);

  private static final int DEVICES = 110;
  private static final double TARGET = 100_000;

  private record Result(double changesPerSecond, Cost cost) {
    double changesPerCore() {
      return changesPerSecond / cost.seconds();
    }
  }

  /** The second process: devices whose registers all differ from one poll to the next. */
  public static final class Counters {
    private Counters() {}

    public static void main(String[] args) throws IOException {
      ModbusMemory memory = new ModbusMemory();
      AtomicInteger count = new AtomicInteger();
      Runnable tick =
          () -> {
            int[] registers = new int[POINTS_EACH];
            Arrays.fill(registers, count.incrementAndGet() & 0xFFFF);
            memory.writeRegisters(0, registers);
          };
      Executors.newSingleThreadScheduledExecutor()
          .scheduleAtFixedRate(tick, 0, 10, TimeUnit.MILLISECONDS);
      System.out.println(
          Stream.generate(
                  () -> ModbusServer.builder().unit(1, memory).start("modbus://127.0.0.1:0").uri())
              .limit(Integer.parseInt(args[0]))
              .collect(Collectors.joining(" ")));
      Processes.awaitParent();
      System.exit(0);
    }
  }

  /**
   * The third: it watches every point, and prints its time and its count of changes each second.
   */
  public static final class Subscriber {
    private Subscriber() {}

    public static void main(String[] args) throws IOException {
      Device server = Ferrule.open(args[0] + "?timeout=30s");
      AtomicLong changes = new AtomicLong();
      server.watch(
          server.points(),
          EVERY.dividedBy(2),
          readings -> changes.addAndGet(readings.stream().filter(Reading::isGood).count()));
      Executors.newSingleThreadScheduledExecutor()
          .scheduleAtFixedRate(
              () -> System.out.println("changes " + Processes.seconds() + " " + changes.get()),
              1,
              1,
              TimeUnit.SECONDS);
      Processes.awaitParent();
      System.exit(0);
    }
  }

  private OpcUaLoad() {}

  static void compare(Report report) throws IOException, InterruptedException {
    Result gateway;
    try (Peer counters = Processes.start(Counters.class, DEVICES)) {
      List<String> uris = List.of(counters.awaitLine("modbus://").split(" ", -1));
      gateway = throughGateway(uris, true, report);
      report.growth(
          throughGateway(uris.subList(0, DEVICES / 10), false, report).cost, gateway.cost);
    }
    int port = Ports.free();
    try (BareOpcUaServer server = new BareOpcUaServer(port, DEVICES * POINTS_EACH);
        Peer subscriber = Processes.start(Subscriber.class, server.url())) {
      follow(subscriber, report.choose(8, 20));
      Result bare = measure("a bare Milo server", subscriber, report.choose(8, 30), report);
      report.ratio("changes/100000", gateway.changesPerSecond / TARGET);
      report.ratio("changes/bare-milo", gateway.changesPerSecond / bare.changesPerSecond);
      report.ratio("changes-per-core/bare-milo", gateway.changesPerCore() / bare.changesPerCore());
    }
  }

  private static Result throughGateway(List<String> uris, boolean isFull, Report report)
      throws IOException {
    String points =
        IntStream.range(0, POINTS_EACH)
            .mapToObj(i -> "'hr:" + i + "'")
            .collect(Collectors.joining(",", "[", "]"));
    String devices =
        IntStream.range(0, uris.size())
            .mapToObj(
                i ->
                    "{ name: d%s, uri: '%s', every: %sms, points: %s }"
                        .formatted(i, uris.get(i), EVERY.toMillis(), points))
            .collect(Collectors.joining(",\n", "[", "]"));
    int port = Ports.free();
    String url = "opc.tcp://127.0.0.1:" + port;
    try (Site site = new Site();
        Gateway gateway = site.start(devices, "opcua: { port: " + port + " }");
        Peer subscriber = Processes.start(Subscriber.class, url)) {
      String label = uris.size() * POINTS_EACH + " points";
      follow(subscriber, isFull ? report.choose(20, 40) : 5);
      Result result = measure(label, subscriber, isFull ? report.choose(8, 30) : 5, report);
      if (isFull) {
        besideADeafClient(url, subscriber, result, report);
      }
      report.figure(
          label + ": not stored", (double) gateway.history().status().dropped(), "readings");
      return result;
    }
  }

  /** A second subscriber to every point stops reading, while its queues fill. */
  private static void besideADeafClient(String url, Peer subscriber, Result alone, Report report) {
    try (Relay relay = new Relay(url);
        Peer deaf = Processes.start(Subscriber.class, relay.inPlaceOf(url))) {
      follow(deaf, 2);
      relay.stall();
      Result beside = measure("beside a deaf client", subscriber, report.choose(8, 20), report);
      report.ratio("beside-deaf-client/alone", beside.changesPerSecond / alone.changesPerSecond);
    }
  }

  private static Result measure(String label, Peer subscriber, int seconds, Report report) {
    double[] before = follow(subscriber, 1);
    double processorBefore = Processes.cpuSeconds();
    double[] after = follow(subscriber, seconds);
    double elapsed = after[0] - before[0];
    Result result =
        new Result(
            (after[1] - before[1]) / elapsed,
            new Cost(
                (Processes.cpuSeconds() - processorBefore) / elapsed, Processes.liveMegabytes()));
    report.figure(label + ": delivered", result.changesPerSecond, "changes/s");
    report.figure(label + ": processor", result.cost.seconds(), "cores");
    report.figure(label + ": live heap", result.cost.megabytes(), "MB");
    return result;
  }

  /** Waits for so many fresh lines with changes, and gives the time and the count of the last. */
  private static double[] follow(Peer subscriber, int lines) {
    // All processes of a machine share this clock.
    double start = Processes.seconds();
    double[] last = {};
    for (int left = lines; left > 0; ) {
      last =
          Arrays.stream(subscriber.awaitLine("changes ").split(" ", -1))
              .skip(1)
              .mapToDouble(Double::parseDouble)
              .toArray();
      Report.check(last[1] > 0 || last[0] < start + 120, "The subscriber gets no changes.");
      left -= last[0] > start && last[1] > 0 ? 1 : 0;
    }
    return last;
  }
}
