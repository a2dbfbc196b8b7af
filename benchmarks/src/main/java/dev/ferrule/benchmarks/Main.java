package dev.ferrule.benchmarks;

import static java.util.Map.entry;

import java.util.Map;
import java.util.TreeSet;

/** Runs one benchmark by name, and ends with a line {@code ratio LABEL VALUE} for each ratio. */
public final class Main {
  private interface Benchmark {
    void run(Report report) throws Exception;
  }

  private static final Map<String, Benchmark> BENCHMARKS =
      Map.ofEntries(
          entry("codec", Codecs::compare),
          entry("pcap", CaptureLoad::compare),
          entry("roundtrip", RoundTrips::compare),
          entry("schema", Polls::compare),
          entry("fleet", FleetLoad::measure),
          entry("gateway", GatewayLoad::measure),
          entry("history", HistoryLoad::compare),
          entry("history-fleet", GatewayLoad::storeOnly),
          entry("history-full", HistoryLoad::fill),
          entry("msr", MsrStream::measure),
          entry("opcua", OpcUaLoad::compare),
          entry("startup", Startup::compare),
          entry("memory", ResidentMemory::measure),
          entry("soak", Soak::run));

  private Main() {}

  public static void main(String[] args) throws Exception {
    boolean quick = args.length == 2 && args[1].equals("--quick");
    Benchmark benchmark = args.length == 1 || quick ? BENCHMARKS.get(args[0]) : null;
    if (benchmark == null) {
      System.err.println(
          "Usage: benchmarks/run "
              + String.join("|", new TreeSet<>(BENCHMARKS.keySet()))
              + " [--quick]");
      System.exit(2);
    } else {
      Report report = new Report(quick);
      benchmark.run(report);
      report.printRatios();
      // Some peers leave threads behind.
      System.exit(0);
    }
  }
}
