package dev.ferrule.mqtt.internal;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.core.Point;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.FleetListener;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Subscribes to what the fleet needs, as it changes. Readings go on whatever the broker says. */
final class Subscriptions implements FleetListener {
  private static final Duration HEAD_START = Duration.ofSeconds(2);
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** The deepest point that {@code **} reaches in version 3.1.1, unless it is polled. */
  private static final int DEEP = 5;

  private final MqttConfig config;
  private final OutputHost host;
  private final OptionalStep extra;
  private final Set<String> changed = ConcurrentHashMap.newKeySet();
  private final Set<String> filters = new HashSet<>();
  private final AtomicBoolean refusalLogged = new AtomicBoolean();
  private boolean complete;
  private long holdsUntil;
  private long answersDue = Long.MAX_VALUE;

  Subscriptions(MqttConfig config, OutputHost host) {
    this.config = config;
    this.host = host;
    extra = new OptionalStep(host, "the subscriptions for commands");
  }

  @Override
  public void added(FleetDevice device) {
    pointsChanged(device);
  }

  @Override
  public void pointsChanged(FleetDevice device) {
    if (device.hasWritablePoints()) {
      changed.add(device.name());
    }
  }

  @Override
  public void removed(FleetDevice device) {
    if (host.fleet().device(device.name()).isEmpty()) {
      changed.remove(device.name());
    }
  }

  void connected(BrokerConnection broker) {
    filters.clear();
    refusalLogged.set(false);
    complete = extra.isAllowed();
    if (complete) {
      holdsUntil = host.loop().nanoTime() + HEAD_START.toNanos();
      subscribe(broker, config.homeAssistant().map(HomeAssistantConfig::statusTopic).stream());
      host.fleet().devices().forEach(device -> subscribe(broker, filtersFor(device, broker)));
    }
  }

  /**
   * Whether readings must wait until the command topics are subscribed: whoever sees a reading may
   * answer it with a command at once.
   */
  boolean holdBack() {
    return extra.unanswered() > 0 && host.loop().nanoTime() < holdsUntil;
  }

  /** Returns whether there are any. */
  boolean keepUp(BrokerConnection broker) {
    if (!complete) {
      connected(broker);
    } else {
      for (String name : List.copyOf(changed)) {
        changed.remove(name);
        host.fleet()
            .device(name)
            .ifPresent(device -> subscribe(broker, filtersFor(device, broker)));
      }
    }
    if (host.loop().nanoTime() >= answersDue) {
      answersDue = Long.MAX_VALUE;
      if (extra.unanswered() > 0) {
        host.log()
            .warn(
                "the broker does not answer a subscription, so commands may not arrive. Check its access rules.");
      }
    }
    return !filters.isEmpty();
  }

  void connectionEnded() {
    extra.connectionEnded();
  }

  /** No two filters match the same topic, or a broker might deliver its command twice. */
  private Stream<String> filtersFor(FleetDevice device, BrokerConnection broker) {
    String start = config.topics().device(device.name());
    if (!config.commands() || !device.hasWritablePoints()) {
      return Stream.empty();
    } else if (!broker.abilities().echoes()) {
      return Stream.of(start + "#");
    }
    // Subscribing with # would also deliver all of our own readings to us.
    return Stream.concat(
            device.plan().stream().flatMap(plan -> plan.config().writable().stream()),
            device.points().stream().map(Point::name))
        .map(name -> name.replaceFirst("^/", ""))
        .flatMap(
            name ->
                name.contains("**")
                    ? IntStream.range(0, DEEP).mapToObj(more -> levels(name) + more)
                    : Stream.of(levels(name)))
        .distinct()
        .map(levels -> start + "+/".repeat(levels - 1) + "+")
        .flatMap(point -> Stream.of(point + Topics.SET_SUFFIX, point + Topics.COMMAND_SUFFIX));
  }

  private static int levels(String name) {
    return name.split("/", -1).length;
  }

  private void subscribe(BrokerConnection broker, Stream<String> wanted) {
    for (String filter : wanted.toList()) {
      if (filters.add(filter)) {
        answersDue = host.loop().nanoTime() + PATIENCE.toNanos();
        extra.watch(broker.subscribe(filter)).thenAccept(agreed -> noteAnswer(filter, agreed));
      }
    }
  }

  private void noteAnswer(String filter, boolean agreed) {
    if (!agreed && !refusalLogged.getAndSet(true)) {
      host.log()
          .warn(
              "the broker refused the subscription to {}, so no commands come that way. Allow it in the broker's access rules, or give 'commands: false'.",
              Texts.quote(filter));
    }
  }
}
