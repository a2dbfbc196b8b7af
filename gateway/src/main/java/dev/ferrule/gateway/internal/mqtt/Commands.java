package dev.ferrule.gateway.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import dev.ferrule.core.Point;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.Threads;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.Member;
import dev.ferrule.gateway.internal.write.WriteDesk;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Takes {@code PREFIX/DEVICE/POINT/set} with a value as typed, and answers on {@code .../result}.
 */
final class Commands implements AutoCloseable {
  private static final int MAX_WAITING = 64;
  private static final int MAX_PAYLOAD = 64 * 1024;

  private final Topics topics;
  private final WriteDesk writes;
  private final Consumer<String> log;

  /** One queue for each device: its commands keep their order, and a dead one delays no other. */
  private final Map<String, ExecutorService> queues = new ConcurrentHashMap<>();

  Commands(Topics topics, WriteDesk writes, Consumer<String> log) {
    this.topics = topics;
    this.writes = writes;
    this.log = log;
  }

  void listen(Broker broker, Fleet fleet) throws IOException, InterruptedException {
    for (Member device : fleet.members()) {
      if (device.hasWritablePoints()) {
        broker.subscribe(
            topics.device(device.name()) + "#", message -> received(message, device, broker));
      }
    }
  }

  @Override
  public void close() {
    queues.values().forEach(ExecutorService::shutdownNow);
  }

  private void received(Mqtt5Publish message, Member device, Broker broker) {
    String topic = message.getTopic().toString();
    int nameEnd = topic.length() - Topics.COMMAND_SUFFIX.length();
    if (!topic.endsWith(Topics.COMMAND_SUFFIX)
        || nameEnd <= topics.device(device.name()).length()) {
      return;
    }
    byte[] payload = message.getPayloadAsBytes();
    if (message.isRetain()) {
      ignore(topic, "it is retained. Send commands without the retain flag");
    } else if (payload.length == 0 || payload.length > MAX_PAYLOAD) {
      ignore(topic, "its payload must have 1 to " + MAX_PAYLOAD + " bytes");
    } else {
      try {
        queueOf(device)
            .execute(
                () ->
                    carryOut(
                        device, topic.substring(0, nameEnd), new String(payload, UTF_8), broker));
      } catch (RejectedExecutionException e) {
        ignore(topic, MAX_WAITING + " commands are waiting for this device already");
      }
    }
  }

  private void carryOut(Member device, String readingTopic, String typed, Broker broker) {
    // A topic has lost its point's leading slash, so the points in use are asked first.
    String point =
        device.latest().points().stream()
            .map(Point::name)
            .filter(name -> topics.reading(device.name(), name).equals(readingTopic))
            .findFirst()
            .orElseGet(
                () ->
                    DeviceUri.decode(
                        readingTopic.substring(topics.device(device.name()).length())));
    broker.publish(
        readingTopic + Topics.RESULT_SUFFIX,
        writes.write(device, point, Value.of(typed), "MQTT").toJson(),
        false);
  }

  private ExecutorService queueOf(Member device) {
    return queues.computeIfAbsent(
        device.name(),
        name ->
            new ThreadPoolExecutor(
                0,
                1,
                10,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(MAX_WAITING),
                task -> Threads.daemon("ferrule-command", task)));
  }

  private void ignore(String topic, String reason) {
    log.accept("mqtt: ignored the command on " + Texts.quote(topic) + ": " + reason + ".");
  }
}
