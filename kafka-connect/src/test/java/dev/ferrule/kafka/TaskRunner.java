package dev.ferrule.kafka;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.metrics.PluginMetrics;
import org.apache.kafka.common.metrics.internals.PluginMetricsImpl;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceTaskContext;
import org.apache.kafka.connect.storage.OffsetStorageReader;

/** Runs a task as a worker would, but in this process. */
final class TaskRunner implements AutoCloseable {
  private final Metrics metrics = new Metrics();
  private final FerruleSourceTask task = new FerruleSourceTask();

  static List<Map<String, String>> configs(Map<String, String> settings, int maxTasks) {
    FerruleSourceConnector connector = new FerruleSourceConnector();
    connector.start(settings);
    return connector.taskConfigs(maxTasks);
  }

  FerruleSourceTask start(Map<String, String> taskConfig) {
    task.initialize(
        new SourceTaskContext() {
          @Override
          public Map<String, String> configs() {
            return taskConfig;
          }

          @Override
          public OffsetStorageReader offsetStorageReader() {
            throw new AssertionError("There are no offsets to read");
          }

          @Override
          public PluginMetrics pluginMetrics() {
            return new PluginMetricsImpl(metrics, Map.of());
          }
        });
    task.start(taskConfig);
    return task;
  }

  /** Polls until a record's value is as wanted, and returns all up to then. */
  List<Struct> pollUntil(Predicate<Struct> wanted) {
    List<Struct> values = new ArrayList<>();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              task.poll().forEach(record -> values.add((Struct) record.value()));
              return values.stream().anyMatch(wanted);
            });
    return values;
  }

  long metric(String name) {
    return (Long) metrics.metric(metrics.metricName(name, "plugins")).metricValue();
  }

  @Override
  public void close() {
    task.stop();
    metrics.close();
  }
}
