package dev.ferrule.gateway.internal;

import dev.ferrule.core.UsageException;
import dev.ferrule.fleet.internal.Difference;
import dev.ferrule.output.internal.Output;
import dev.ferrule.output.internal.OutputConfig;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.OutputStatus;
import dev.ferrule.output.internal.SharedServices;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;

/** The outputs of a gateway, which can change while it runs. One thread at a time changes them. */
final class RunningOutputs implements AutoCloseable {
  private record Running(OutputConfig config, OutputHost host, Output output) {
    void close() {
      try (host) {
        output.close();
      } catch (RuntimeException e) {
        host.log().error("could not be closed cleanly.", e);
      }
    }
  }

  /** Stands in for an output that could not be opened, until a reload tries again. */
  private record Failed(String reason) implements Output {
    @Override
    public OutputStatus status() {
      return new OutputStatus(false, reason, 0, 0, 0);
    }

    @Override
    public void close() {}
  }

  private final SharedServices services;
  private final Logger log;
  private volatile Map<String, Running> running = Map.of();

  RunningOutputs(SharedServices services, Logger log) {
    this.services = services;
    this.log = log;
  }

  /** An output whose config is the same as before is not touched. */
  Difference apply(Map<String, OutputConfig> configs) {
    Map<String, Running> before = running;
    Map<String, Running> kept = new HashMap<>(before);
    kept.entrySet()
        .removeIf(
            old ->
                old.getValue().output instanceof Failed
                    || !old.getValue().config.equals(configs.get(old.getKey())));
    // The old ones go first, since a new one may want the same port or cursor.
    before.values().stream().filter(old -> !kept.containsValue(old)).forEach(Running::close);
    Map<String, Running> after = new LinkedHashMap<>();
    configs.forEach(
        (name, config) -> after.put(name, kept.computeIfAbsent(name, any -> open(name, config))));
    running = after;
    return Difference.between(before, after, Object::equals);
  }

  /** Why each of the outputs that could not be opened was not. */
  List<String> failures() {
    List<String> failures = new ArrayList<>();
    running.forEach(
        (name, each) -> {
          if (each.output instanceof Failed failed) {
            failures.add(name + ": " + failed.reason);
          }
        });
    return failures;
  }

  /** By name. Any thread may ask. */
  Map<String, OutputStatus> statuses() {
    Map<String, OutputStatus> statuses = new LinkedHashMap<>();
    running.forEach((name, each) -> statuses.put(name, each.host.statusOf(each.output)));
    return statuses;
  }

  @Override
  public void close() {
    running.values().forEach(Running::close);
  }

  private Running open(String name, OutputConfig config) {
    OutputHost host = new OutputHost(name, services, new PrefixedLogger(log, name + ": "));
    try {
      return new Running(config, host, config.open(host));
    } catch (RuntimeException e) {
      host.close();
      return new Running(
          config,
          host,
          new Failed(
              e instanceof UsageException
                  ? String.valueOf(e.getMessage())
                  : "Internal error; please report it: " + e));
    }
  }
}
