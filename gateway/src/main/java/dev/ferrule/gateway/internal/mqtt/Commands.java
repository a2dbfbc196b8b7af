package dev.ferrule.gateway.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import dev.ferrule.core.Point;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.Member;
import dev.ferrule.gateway.internal.write.WriteDesk;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/**
 * Takes {@code PREFIX/DEVICE/POINT/set} with a value as typed, and answers on {@code .../result}.
 */
final class Commands implements AutoCloseable {
  private static final String ORIGIN = "MQTT";
  private static final int MAX_PAYLOAD = 64 * 1024;
  private static final int MAX_UNSENT_RESULT_BYTES = 16 << 20;

  /** About what a command or a result takes in memory besides its text. */
  private static final int OVERHEAD_BYTES = 512;

  /** Where one connection's results go. Those that the broker has no room for are only logged. */
  private record Results(Broker broker, Semaphore room) {
    void publish(String topic, WriteDesk.Answer answer) {
      String json = answer.toJson();
      int bytes = OVERHEAD_BYTES + topic.length() + json.length();
      if (room.tryAcquire(bytes)) {
        broker.publish(topic, json, false).whenComplete((taken, failure) -> room.release(bytes));
      }
    }
  }

  private final Topics topics;
  private final WriteDesk writes;
  private final Consumer<String> log;
  private final CommandQueues queues =
      new CommandQueues(System::nanoTime, Network.system().nextLoop()::offload);

  Commands(Topics topics, WriteDesk writes, Consumer<String> log) {
    this.topics = topics;
    this.writes = writes;
    this.log = log;
  }

  void listen(Broker broker, Fleet fleet) throws IOException, InterruptedException {
    Results results = new Results(broker, new Semaphore(MAX_UNSENT_RESULT_BYTES));
    for (Member device : fleet.members()) {
      if (device.hasWritablePoints()) {
        broker.subscribe(
            topics.device(device.name()) + "#", message -> received(message, device, results));
      }
    }
  }

  @Override
  public void close() {
    queues.close();
  }

  private void received(Mqtt5Publish message, Member device, Results results) {
    String topic = message.getTopic().toString();
    int nameEnd = topic.length() - Topics.COMMAND_SUFFIX.length();
    if (!topic.endsWith(Topics.COMMAND_SUFFIX)
        || nameEnd <= topics.device(device.name()).length()) {
      return;
    }
    byte[] payload = message.getPayloadAsBytes();
    Command command =
        new Command(device, topic.substring(0, nameEnd), new String(payload, UTF_8), results);
    if (message.isRetain()) {
      ignore(topic, "it is retained. Send commands without the retain flag");
    } else if (payload.length == 0) {
      ignore(topic, "its payload is empty");
    } else if (payload.length > MAX_PAYLOAD) {
      command.refuse("A command may have " + MAX_PAYLOAD + " bytes. Write less at once.");
    } else {
      queues.add(device.name(), command);
    }
  }

  private void ignore(String topic, String reason) {
    log.accept("mqtt: ignored the command on " + Texts.quote(topic) + ": " + reason + ".");
  }

  private final class Command implements CommandQueues.Command {
    private final Member device;
    private final String readingTopic;
    private final String typed;
    private final Results results;

    Command(Member device, String readingTopic, String typed, Results results) {
      this.device = device;
      this.readingTopic = readingTopic;
      this.typed = typed;
      this.results = results;
    }

    @Override
    public int bytes() {
      return OVERHEAD_BYTES + readingTopic.length() + typed.length();
    }

    @Override
    public CompletableFuture<?> carryOut() {
      return writes.write(device, point(), Value.of(typed), ORIGIN).thenAccept(this::answer);
    }

    @Override
    public void refuse(String reason) {
      answer(writes.refuse(device, point(), Value.of(Texts.clip(typed, 200)), ORIGIN, reason));
    }

    private void answer(WriteDesk.Answer answer) {
      results.publish(readingTopic + Topics.RESULT_SUFFIX, answer);
    }

    /** A topic has lost its point's leading slash, so the points in use are asked first. */
    private String point() {
      return device.latest().points().stream()
          .map(Point::name)
          .filter(name -> topics.reading(device.name(), name).equals(readingTopic))
          .findFirst()
          .orElseGet(
              () ->
                  DeviceUri.decode(readingTopic.substring(topics.device(device.name()).length())));
    }
  }
}
