package dev.ferrule.benchmarks;

import dev.ferrule.core.Type;
import dev.ferrule.core.internal.Threads;
import dev.ferrule.msr.MsrBlock;
import dev.ferrule.msr.MsrClient;
import dev.ferrule.msr.MsrServer;
import dev.ferrule.msr.MsrSignal;
import dev.ferrule.msr.MsrTask;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * 100 signals of doubles at 100 kHz, in Base64, from our server in a second process to our client.
 */
public final class MsrStream {
  private static final int SIGNALS = 100;
  private static final int RATE = 100_000;
  private static final double TARGET = 2_000_000;

  private final Map<String, Double> lastCycle = new HashMap<>();
  private final LongAdder samples = new LongAdder();
  private final LongAdder breaks = new LongAdder();

  private MsrStream() {}

  static void measure(Report report) throws InterruptedException {
    Cost tenth = stream(SIGNALS / 10, report);
    report.growth(tenth, stream(SIGNALS, report));
  }

  private static Cost stream(int signals, Report report) throws InterruptedException {
    MsrStream stream = new MsrStream();
    try (Peer server = Processes.start(MsrStream.class, "");
        MsrClient client = MsrClient.open(server.awaitLine("msr://") + "?timeout=10s")) {
      client.stream(
          IntStream.range(0, signals).mapToObj(i -> "/s/" + i).toList(), 1, stream::count);
      TimeUnit.SECONDS.sleep(8);
      stream.samples.reset();
      stream.breaks.reset();
      double start = Processes.seconds();
      double cpu = Processes.cpuSeconds();
      TimeUnit.SECONDS.sleep(report.choose(10, 30));
      double rate = stream.samples.sum() / (Processes.seconds() - start);
      report.figure(signals + " signals: received", rate, "samples/s");
      report.figure("breaks in a signal's count", stream.breaks.doubleValue(), "");
      Report.check(stream.breaks.sum() == 0, "Samples were lost or repeated");
      if (signals == SIGNALS) {
        report.ratio("samples/2000000", rate / TARGET);
      }
      return new Cost(Processes.cpuSeconds() - cpu, Processes.liveMegabytes());
    }
  }

  /** Each signal holds the number of its cycle. */
  private void count(MsrBlock block) {
    double[] cycles = block.doubles();
    double last = lastCycle.getOrDefault(block.signal().name(), cycles[0] - 1);
    for (double cycle : cycles) {
      if (cycle != last + 1) {
        breaks.increment();
      }
      last = cycle;
    }
    lastCycle.put(block.signal().name(), last);
    samples.add(cycles.length);
  }

  public static void main(String[] args) throws IOException {
    MsrServer.Builder process = MsrServer.builder();
    MsrTask task = process.task(RATE);
    List<MsrSignal> signals =
        IntStream.range(0, SIGNALS).mapToObj(i -> task.signal("/s/" + i, Type.FLOAT64)).toList();
    try (MsrServer server = process.start("msr://127.0.0.1:0")) {
      System.out.println(server.uri());
      Threads.daemon("control-loop", () -> run(task, signals)).start();
      Processes.awaitParent();
    }
  }

  private static void run(MsrTask task, List<MsrSignal> signals) {
    long period = TimeUnit.SECONDS.toNanos(1) / RATE;
    long start = System.nanoTime();
    for (long cycle = 0; !Thread.interrupted(); cycle++) {
      if (System.nanoTime() - start < cycle * period) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
      }
      for (MsrSignal signal : signals) {
        signal.set((double) cycle);
      }
      task.publish(cycle * period);
    }
  }
}
