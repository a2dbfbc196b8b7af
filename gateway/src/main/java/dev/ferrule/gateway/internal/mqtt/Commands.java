package dev.ferrule.gateway.internal.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import dev.ferrule.core.Point;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.Member;
import dev.ferrule.gateway.internal.write.WriteDesk;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Takes {@code PREFIX/DEVICE/POINT/set} with a value as typed, and answers on {@code .../result}.
 */
record Commands(Topics topics, WriteDesk writes, Results results, Consumer<String> log) {
  private static final String ORIGIN = "MQTT";
  private static final int MAX_PAYLOAD = 64 * 1024;

  void listen(Broker broker, Fleet fleet) throws IOException, InterruptedException {
    results.connected(broker);
    for (Member device : fleet.members()) {
      if (device.hasWritablePoints()) {
        broker.subscribe(topics.device(device.name()) + "#", message -> received(message, device));
      }
    }
  }

  private void received(Mqtt5Publish message, Member device) {
    String topic = message.getTopic().toString();
    int nameEnd = topic.length() - Topics.COMMAND_SUFFIX.length();
    if (!topic.endsWith(Topics.COMMAND_SUFFIX)
        || nameEnd <= topics.device(device.name()).length()) {
      return;
    }
    String readingTopic = topic.substring(0, nameEnd);
    byte[] payload = message.getPayloadAsBytes();
    if (message.isRetain()) {
      ignore(topic, "it is retained. Send commands without the retain flag");
    } else if (payload.length == 0) {
      ignore(topic, "its payload is empty");
    } else {
      results.expect(
          readingTopic + Topics.RESULT_SUFFIX,
          write(device, pointOf(device, readingTopic), payload));
    }
  }

  private CompletableFuture<WriteDesk.Answer> write(Member device, String point, byte[] payload) {
    String typed = new String(payload, UTF_8);
    if (payload.length <= MAX_PAYLOAD) {
      return writes.write(device, point, Value.of(typed), ORIGIN);
    }
    String reason = "A command may have " + MAX_PAYLOAD + " bytes. Write less at once.";
    return completedFuture(
        writes.refuse(device, point, Value.of(Texts.clip(typed, 200)), ORIGIN, reason));
  }

  /** A topic has lost its point's leading slash, which the points in use or the file restore. */
  private String pointOf(Member device, String readingTopic) {
    String bare = DeviceUri.decode(readingTopic.substring(topics.device(device.name()).length()));
    boolean rooted = !device.matchesWritable(bare) && device.matchesWritable("/" + bare);
    return device.latest().points().stream()
        .map(Point::name)
        .filter(name -> topics.reading(device.name(), name).equals(readingTopic))
        .findFirst()
        .orElse(rooted ? "/" + bare : bare);
  }

  private void ignore(String topic, String reason) {
    log.accept("mqtt: ignored the command on " + Texts.quote(topic) + ": " + reason + ".");
  }
}
