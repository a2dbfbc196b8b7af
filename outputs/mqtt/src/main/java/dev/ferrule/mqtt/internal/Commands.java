package dev.ferrule.mqtt.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.broker.internal.CommandAge;
import dev.ferrule.broker.internal.CommandQueue;
import dev.ferrule.broker.internal.Message;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.WriteAnswer;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/**
 * Takes a value as typed on {@code PREFIX/DEVICE/POINT/set}, or a {@link Command} on {@code
 * .../command}, and answers on {@code .../result}.
 */
final class Commands {
  private static final String ORIGIN = "MQTT";
  private static final int MAX_PAYLOAD = 64 * 1024;

  /** A result is kept with its id, so a long value is cut short in it. */
  private static final int MAX_VALUE_KEPT = 1000;

  /** A command's point, and the time by which it must be sent; none if it may be old already. */
  private record Target(FleetDevice device, String point, OptionalLong deadline) {}

  private final Topics topics;
  private final OutputHost host;
  private final CommandResults results;
  private final CommandQueue queue;
  private final CommandIds ids;

  Commands(Topics topics, OutputHost host, CommandResults results) {
    this.topics = topics;
    this.host = host;
    this.results = results;
    queue = new CommandQueue(host.loop(), host.log());
    ids = CommandIds.of(host);
  }

  /** Does not block. */
  void received(Message message, OptionalLong deadline) {
    if (message.topic().endsWith(Topics.SET_SUFFIX)
        || message.topic().endsWith(Topics.COMMAND_SUFFIX)) {
      queue.add(message, () -> handle(message, deadline));
    }
  }

  boolean isIdle() {
    return queue.isEmpty();
  }

  private void handle(Message message, OptionalLong deadline) {
    String topic = message.topic();
    String readingTopic = topic.substring(0, topic.lastIndexOf('/'));
    int nameEnd = readingTopic.indexOf('/', topics.prefix().length() + 1);
    if (nameEnd < 0 || nameEnd == readingTopic.length() - 1) {
      return;
    }
    FleetDevice device =
        host.fleet()
            .device(DeviceUri.decode(topic.substring(topics.prefix().length() + 1, nameEnd)))
            .orElse(null);
    if (device == null) {
      ignore(topic, "a reload has removed its device");
    } else if (pointAt(device, topic).isPresent() && message.text().startsWith("{\"point\":")) {
      // This is no command, but our own reading of a point whose name ends in "set" or "command".
      return;
    } else if (message.retained()) {
      ignore(topic, "it is retained. Send commands without the retain flag");
    } else if (message.payload().length == 0) {
      ignore(topic, "its payload is empty");
    } else {
      results.expect(
          readingTopic + Topics.RESULT_SUFFIX,
          carryOut(new Target(device, pointOf(device, readingTopic), deadline), message));
    }
  }

  private CompletableFuture<String> carryOut(Target target, Message message) {
    String text = message.text();
    if (message.payload().length > MAX_PAYLOAD) {
      String reason = "A command may have " + MAX_PAYLOAD + " bytes. Write less at once.";
      return refuse(target, Value.of(Texts.clip(text, 200)), reason).thenApply(WriteAnswer::toJson);
    } else if (message.topic().endsWith(Topics.SET_SUFFIX)) {
      return write(target, Value.of(text), Optional.empty()).thenApply(WriteAnswer::toJson);
    }
    String reason;
    try {
      Command command = Command.parse(text);
      return ids.once(
              command.id(),
              () ->
                  write(target, command.value(), command.expires())
                      .thenApply(answer -> withId(command.id(), answer)))
          .thenApply(
              result ->
                  result.isEmpty() ? withId(command.id(), unfinished(target, command)) : result);
    } catch (UsageException e) {
      reason = String.valueOf(e.getMessage());
    } catch (IOException e) {
      reason = "Its id cannot be kept: " + e + ". Check the gateway's data folder.";
    }
    return refuse(target, Value.of(Texts.clip(text, 200)), reason)
        .thenApply(
            answer -> Command.idIn(text).map(id -> withId(id, answer)).orElseGet(answer::toJson));
  }

  private CompletableFuture<WriteAnswer> write(
      Target target, Value value, Optional<Instant> expires) {
    if (target.deadline.isEmpty()) {
      return refuse(target, value, CommandAge.STALE);
    }
    Duration within = Duration.ofNanos(target.deadline.getAsLong() - host.loop().nanoTime());
    if (expires.isPresent()) {
      Instant now = host.loop().now();
      if (!now.isBefore(expires.get())) {
        return refuse(
            target, value, "It has expired: the gateway's time is " + Json.time(now) + ".");
      }
      within = Collections.min(List.of(within, Duration.between(now, expires.get())));
    }
    return host.writes().write(target.device, target.point, value, ORIGIN, within);
  }

  private CompletableFuture<WriteAnswer> refuse(Target target, Value value, String reason) {
    return completedFuture(
        host.writes().refuse(target.device, target.point, value, ORIGIN, reason));
  }

  private static WriteAnswer unfinished(Target target, Command command) {
    return new WriteAnswer(
        WriteAnswer.Verdict.FAILED,
        target.point,
        command.value(),
        Outcome.UNKNOWN,
        "The gateway ended while this command was under way. Read the point to see whether it was written.");
  }

  private static String withId(String id, WriteAnswer answer) {
    String value = Json.toJson(answer.value());
    WriteAnswer brief =
        new WriteAnswer(
            answer.verdict(),
            Texts.clip(answer.point(), MAX_VALUE_KEPT),
            value.length() > MAX_VALUE_KEPT
                ? Value.of(Texts.clip(value, MAX_VALUE_KEPT))
                : answer.value(),
            answer.outcome(),
            Texts.clip(answer.error(), MAX_VALUE_KEPT));
    return "{\"id\":" + Json.toJson(Value.of(id)) + "," + brief.toJson().substring(1);
  }

  /**
   * Topics leave out a point's leading slash. It is put back if a polled or writable point has it.
   */
  private String pointOf(FleetDevice device, String readingTopic) {
    String bare = DeviceUri.decode(readingTopic.substring(topics.device(device.name()).length()));
    boolean rooted = !device.matchesWritable(bare) && device.matchesWritable("/" + bare);
    return pointAt(device, readingTopic).orElse(rooted ? "/" + bare : bare);
  }

  private Optional<String> pointAt(FleetDevice device, String topic) {
    return device.points().stream()
        .map(Point::name)
        .filter(name -> topics.reading(device.name(), name).equals(topic))
        .findFirst();
  }

  private void ignore(String topic, String reason) {
    host.log().warn("ignored the command on {}: {}.", Texts.quote(topic), reason);
  }
}
