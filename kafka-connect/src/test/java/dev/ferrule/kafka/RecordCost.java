package dev.ferrule.kafka;

import static java.util.stream.Collectors.joining;

import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;

/** Measures the CPU time of a task's thread for polling and converting a record. It is no test. */
public final class RecordCost {
  private static final int ROUNDS = 5;
  private static final int RECORDS_PER_ROUND = 200_000;

  private RecordCost() {}

  public static void main(String[] args) throws InterruptedException {
    try (Simulator meter = Ferrule.simulate("modbus://127.0.0.1:0?schema=builtin:meter");
        TaskRunner runner = new TaskRunner()) {
      String devices =
          IntStream.range(0, 100)
              .mapToObj(
                  i -> "- { name: meter-%s, uri: '%s', every: 20ms }".formatted(i, meter.uri()))
              .collect(joining("\n"));
      SourceTask task = runner.start(TaskRunner.configs(Map.of("devices", devices), 1).get(0));
      for (boolean schemas : new boolean[] {false, true}) {
        for (int round = 0; round < ROUNDS; round++) {
          measure(task, schemas);
        }
      }
    }
  }

  private static void measure(SourceTask task, boolean schemas) throws InterruptedException {
    JsonConverter json = new JsonConverter();
    json.configure(Map.of("schemas.enable", schemas), false);
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadCpuTime();
    long records = 0;
    long bytes = 0;
    while (records < RECORDS_PER_ROUND) {
      for (SourceRecord record : task.poll()) {
        bytes += json.fromConnectData(record.topic(), record.keySchema(), record.key()).length;
        bytes += json.fromConnectData(record.topic(), record.valueSchema(), record.value()).length;
        records++;
      }
    }
    double micros = (threads.getCurrentThreadCpuTime() - start) / 1000.0 / records;
    System.out.printf(
        Locale.ROOT,
        "schemas.enable=%s: %.1f us and %d bytes a record%n",
        schemas,
        micros,
        bytes / records);
  }
}
