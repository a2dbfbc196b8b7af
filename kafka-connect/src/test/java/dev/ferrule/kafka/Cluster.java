package dev.ferrule.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ferrule.testkit.Archives;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * A KRaft broker and Connect workers, each a process on loopback that knows Ferrule only as a
 * plugin.
 */
final class Cluster implements AutoCloseable {
  static final ObjectMapper JSON = new ObjectMapper();
  static final String CONFIG_TOPIC = "configs";

  /** A distributed worker; its id is its REST listener's address. */
  record Worker(String id, Peer process) {
    JsonNode get(String path) throws IOException, InterruptedException {
      return send(request(path));
    }

    JsonNode put(String path, Map<String, String> body) throws IOException, InterruptedException {
      return send(request(path).PUT(BodyPublishers.ofString(JSON.writeValueAsString(body))));
    }

    private HttpRequest.Builder request(String path) {
      return HttpRequest.newBuilder(URI.create("http://" + id + path))
          .timeout(Duration.ofSeconds(90))
          .header("Content-Type", "application/json");
    }

    private static JsonNode send(HttpRequest.Builder request)
        throws IOException, InterruptedException {
      return JSON.readTree(HTTP.send(request.build(), BodyHandlers.ofString()).body());
    }
  }

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final Path folder;
  private final String broker = "127.0.0.1:" + Ports.free();
  private final List<Peer> processes = new ArrayList<>();

  Cluster(Path folder) {
    this.folder = folder;
    Archives.unzip(ArchiveIT.ARCHIVE, folder.resolve("plugins"));
  }

  void startBroker() throws IOException {
    String settings =
        write(
            """
            process.roles=broker,controller
            node.id=1
            listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
            controller.listener.names=CONTROLLER
            controller.quorum.voters=1@%2$s
            broker.session.timeout.ms=60000
            log.dirs=%3$s
            offsets.topic.replication.factor=1
            offsets.topic.num.partitions=1
            group.initial.rebalance.delay.ms=0
            """
                .formatted(broker, "127.0.0.1:" + Ports.free(), folder.resolve("logs")));
    java("kafka.tools.StorageTool", "format", "--cluster-id=" + Uuid.randomUuid(), "-c", settings)
        .awaitSuccess();
    java("kafka.Kafka", settings).awaitLine("Kafka Server started");
  }

  Worker startWorker() throws IOException {
    String id = "127.0.0.1:" + Ports.free();
    String settings =
        write(
            """
            bootstrap.servers=%s
            listeners=http://%s
            plugin.path=%s
            plugin.discovery=service_load
            group.id=plant
            session.timeout.ms=15000
            scheduled.rebalance.max.delay.ms=0
            key.converter=org.apache.kafka.connect.json.JsonConverter
            value.converter=org.apache.kafka.connect.json.JsonConverter
            config.providers=file
            config.providers.file.class=org.apache.kafka.common.config.provider.FileConfigProvider
            config.storage.topic=%s
            config.storage.replication.factor=1
            offset.storage.topic=offsets
            offset.storage.replication.factor=1
            offset.storage.partitions=1
            offset.flush.interval.ms=2000
            status.storage.topic=status
            status.storage.replication.factor=1
            status.storage.partitions=1
            """
                .formatted(broker, id, folder.resolve("plugins"), CONFIG_TOPIC));
    return new Worker(id, java("org.apache.kafka.connect.cli.ConnectDistributed", settings));
  }

  /** Reads a topic's only partition from its start. */
  KafkaConsumer<String, String> consume(String topic) {
    KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                broker,
                "auto.offset.reset",
                "earliest",
                "max.poll.records",
                100_000),
            new StringDeserializer(),
            new StringDeserializer());
    consumer.assign(List.of(new TopicPartition(topic, 0)));
    return consumer;
  }

  /** Also keeps what each process printed, in {@code target/}. */
  @Override
  public void close() throws IOException {
    processes.forEach(Peer::kill);
    for (int i = 0; i < processes.size(); i++) {
      Files.writeString(
          ArchiveIT.ARCHIVE.resolveSibling("cluster-" + i + ".log"), processes.get(i).output());
    }
  }

  private String write(String settings) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "", ".properties"), settings).toString();
  }

  private Peer java(String... mainAndArguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(
        List.of("-Djava.io.tmpdir=" + folder, "-Dorg.slf4j.simpleLogger.showDateTime=true"));
    command.addAll(List.of("-cp", kafkasClassPath()));
    command.addAll(List.of(mainAndArguments));
    Peer process = Peer.start(new ProcessBuilder(command));
    processes.add(process);
    return process;
  }

  /** This test's jars, less those that the archive must bring. Kafka needs Jackson itself. */
  private static String kafkasClassPath() throws IOException {
    List<String> archived = ArchiveIT.jars();
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(
            entry -> {
              String name = new File(entry).getName();
              return name.endsWith(".jar")
                  && (name.startsWith("jackson") || !archived.contains(name));
            })
        .collect(Collectors.joining(File.pathSeparator));
  }
}
