package dev.ferrule.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs a class's JMH methods, each in a JVM of its own. */
final class Jmh {
  /** What one call takes. */
  record Cost(double nanos, double bytes) {}

  private final Map<String, Cost> costs = new TreeMap<>();

  Jmh(Class<?> benchmarks, Report report) throws RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(benchmarks.getName())
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(report.choose(1, 2))
        .warmupIterations(report.choose(3, 4))
        .warmupTime(TimeValue.milliseconds(report.choose(500, 1000)))
        .measurementIterations(report.choose(3, 5))
        .measurementTime(TimeValue.milliseconds(report.choose(250, 500)))
        .addProfiler(GCProfiler.class)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    for (RunResult result : new Runner(options.build()).run()) {
      String name =
          result.getPrimaryResult().getLabel()
              + result.getParams().getParamsKeys().stream()
                  .map(key -> " " + result.getParams().getParam(key))
                  .collect(Collectors.joining());
      Cost cost =
          new Cost(
              result.getPrimaryResult().getStatistics().getPercentile(50),
              requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
      costs.put(name, cost);
      report.figure(name, cost.nanos, "ns, " + Math.round(cost.bytes) + " B");
    }
  }

  /** By the method's name, followed by a space and the value of any parameter. */
  Cost cost(String name) {
    return requireNonNull(costs.get(name), name);
  }
}
