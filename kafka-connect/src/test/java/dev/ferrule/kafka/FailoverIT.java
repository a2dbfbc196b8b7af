package dev.ferrule.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ferrule.kafka.Cluster.Worker;
import dev.ferrule.testkit.Interop;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built archive in real Connect workers, with a real broker. */
@Interop
class FailoverIT {
  private static final String CONNECTOR = "/connectors/plant";

  private final Map<String, Double> latestValues = new HashMap<>();
  private final Map<String, String> latestQualities = new HashMap<>();

  @Test
  void everyDeviceIsReadAgainAfterAWorkerIsKilled(@TempDir Path folder) throws Exception {
    try (Cluster cluster = new Cluster(folder)) {
      cluster.startBroker();
      Worker victim = cluster.startWorker();
      Worker survivor = cluster.startWorker();
      for (Worker worker : List.of(victim, survivor)) {
        eventually(
            () -> assertThat(worker.get("/health").path("status").asText()).isEqualTo("healthy"));
      }
      try (Plant plant = new Plant(50);
          KafkaConsumer<String, String> readings = cluster.consume("readings")) {
        Map<String, String> settings = settings(plant, folder);
        assertMistakesComeByKey(survivor, settings);
        eventually(
            () ->
                assertThat(survivor.put(CONNECTOR + "/config", settings).toString())
                    .doesNotContain("error_code"));
        awaitTasksOn(survivor, victim.id(), survivor.id());
        awaitValues(readings, plant.setValues(1));

        victim.process().kill();
        awaitValues(readings, plant.setValues(1001));
        awaitTasksOn(survivor, survivor.id());
        assertThat(latestQualities).containsEntry("dead", "unreachable");
      }
      assertThat(
              List.of(
                  storedSettings(cluster), victim.process().output(), survivor.process().output()))
          .noneMatch(text -> text.contains(Plant.PASSWORD.substring(0, 6)));
    }
  }

  private static Map<String, String> settings(Plant plant, Path folder) throws IOException {
    Path secrets = Files.writeString(folder.resolve("secrets"), "rig=" + Plant.PASSWORD);
    String dead =
        "- { name: dead, uri: 'modbus://127.0.0.1:%s', points: hr:0 }".formatted(Ports.free());
    Map<String, String> settings = new HashMap<>(Plant.FILES);
    settings.put("name", "plant");
    settings.put("connector.class", "dev.ferrule.kafka.FerruleSourceConnector");
    settings.put("tasks.max", "4");
    settings.put("topic", "readings");
    settings.put("devices", plant.asYaml() + dead);
    settings.put("secret.RIG", "${file:" + secrets + ":rig}");
    return settings;
  }

  private static void assertMistakesComeByKey(Worker worker, Map<String, String> settings)
      throws Exception {
    Map<String, String> wrong = new HashMap<>(settings);
    wrong.put("file.oven.csv", "Name,Address\nSetpoint,nowhere\n");
    JsonNode answer =
        worker.put("/connector-plugins/FerruleSourceConnector/config/validate", wrong);
    assertThat(answer.findValues("value"))
        .as(answer.toString())
        .filteredOn(value -> !value.path("errors").isEmpty())
        .map(value -> value.path("name").asText())
        .containsExactly("file.oven.csv");
    assertThat(answer.toString()).doesNotContain(Plant.PASSWORD);
  }

  private static void awaitTasksOn(Worker asked, String... workerIds) {
    eventually(
        () -> {
          JsonNode tasks = asked.get(CONNECTOR + "/status").path("tasks");
          assertThat(tasks.findValuesAsText("state"))
              .as(tasks.toString())
              .hasSize(4)
              .containsOnly("RUNNING");
          assertThat(tasks.findValuesAsText("worker_id")).containsOnly(workerIds);
        });
  }

  private void awaitValues(KafkaConsumer<String, String> readings, Map<String, Double> expected) {
    eventually(
        () -> {
          for (ConsumerRecord<String, String> record : readings.poll(Duration.ofMillis(200))) {
            String device = Cluster.JSON.readTree(record.key()).at("/payload/device").asText();
            JsonNode reading = Cluster.JSON.readTree(record.value()).path("payload");
            latestQualities.put(device, reading.path("quality").asText());
            for (String field : List.of("integer_value", "real_value")) {
              if (reading.hasNonNull(field)) {
                latestValues.put(device, reading.get(field).asDouble());
              }
            }
          }
          assertThat(latestValues).isEqualTo(expected);
        });
  }

  /** What Connect has written to Kafka about the connector and its tasks. */
  private static String storedSettings(Cluster cluster) {
    StringBuilder stored = new StringBuilder();
    try (KafkaConsumer<String, String> consumer = cluster.consume(Cluster.CONFIG_TOPIC)) {
      eventually(
          () -> {
            consumer.poll(Duration.ofMillis(200)).forEach(record -> stored.append(record.value()));
            assertThat(stored).contains("assignment.devices", "{\"tasks\":4}");
          });
    }
    return stored.toString();
  }

  private static void eventually(ThrowingRunnable assertion) {
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(500))
        .atMost(Duration.ofMinutes(4))
        .ignoreExceptionsInstanceOf(IOException.class)
        .untilAsserted(assertion);
  }
}
