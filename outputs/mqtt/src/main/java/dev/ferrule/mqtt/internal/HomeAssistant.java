package dev.ferrule.mqtt.internal;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.broker.internal.Message;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.fleet.internal.DeviceState;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.FleetListener;
import dev.ferrule.output.internal.OutputHost;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Keeps Home Assistant's entities and their states current. It only notes which points are due, and
 * sends what is latest when their turn comes, so nothing old ever arrives there.
 */
final class HomeAssistant implements FleetListener {
  private static final int MAX_UNANSWERED = 1000;

  /**
   * A wait before acting. A reload removes a changed device just before it adds it again, and Home
   * Assistant needs time to subscribe to a new entity.
   */
  private static final Duration SETTLING = Duration.ofSeconds(3);

  /** After a broker has failed on a message, all are sent again. */
  private static final Duration REPEAT = Duration.ofMinutes(1);

  private record Name(String device, String point) {}

  private final DiscoveryMessages entities;
  private final OutputHost host;
  private final OptionalStep extra;
  private final RetainedTopics retained;
  private final AtomicBoolean refusalLogged = new AtomicBoolean();
  private final AtomicBoolean repeating = new AtomicBoolean();

  // Guarded by this.
  private final Set<Name> dueConfigs = new LinkedHashSet<>();
  private final Set<Name> dueStates = new LinkedHashSet<>();
  private long settlesAt = Long.MAX_VALUE;

  private final Deque<String> dueRemovals = new ArrayDeque<>();
  private final Set<Name> justAnnounced = new HashSet<>();
  private volatile boolean allAreDue;

  HomeAssistant(HomeAssistantConfig config, MqttConfig mqtt, OutputHost host) {
    this.host = host;
    entities = new DiscoveryMessages(config, mqtt.topics(), mqtt.commands());
    extra = new OptionalStep(host, "the messages for Home Assistant");
    retained = new RetainedTopics(host);
  }

  @Override
  public synchronized void readings(String device, List<Reading> readings) {
    readings.forEach(reading -> dueStates.add(new Name(device, reading.point().name())));
  }

  @Override
  public void added(FleetDevice device) {
    pointsChanged(device);
  }

  @Override
  public synchronized void pointsChanged(FleetDevice device) {
    for (Point point : device.points()) {
      dueConfigs.add(new Name(device.name(), point.name()));
    }
    settleSoon();
  }

  @Override
  public synchronized void removed(FleetDevice device) {
    if (host.fleet().device(device.name()).isEmpty()) {
      dueConfigs.removeIf(name -> name.device.equals(device.name()));
      dueStates.removeIf(name -> name.device.equals(device.name()));
    }
    settleSoon();
  }

  @Override
  public void stateChanged(FleetDevice device, DeviceState before, DeviceState now, String reason) {
    if (now == DeviceState.OK) {
      settleSoon();
    }
  }

  /** Whether the message is Home Assistant's own. Does not block. */
  boolean takes(Message message) {
    boolean isStatus = message.topic().equals(entities.config().statusTopic());
    if (isStatus && message.text().equals("online")) {
      announceAgain();
    }
    return isStatus;
  }

  void announceAgain() {
    allAreDue = true;
  }

  void connectionEnded() {
    extra.connectionEnded();
    retained.save();
  }

  /** Sends what is due, in about {@code room} messages at most. Returns how many. */
  int publish(BrokerConnection broker, int room) {
    if (allAreDue) {
      allAreDue = false;
      host.fleet().devices().forEach(this::pointsChanged);
    }
    if (hasSettled()) {
      settle(broker);
    }
    int sent = 0;
    while (sent < room && extra.isAllowed() && extra.unanswered() < MAX_UNANSWERED) {
      int more = publishNext(broker);
      if (more < 0) {
        break;
      }
      sent += more;
    }
    return sent;
  }

  /** Returns how many messages that took, or -1 if nothing is due. */
  private int publishNext(BrokerConnection broker) {
    Name toAnnounce = take(dueConfigs);
    if (toAnnounce != null) {
      return announce(toAnnounce, broker);
    } else if (!dueRemovals.isEmpty()) {
      String topic = dueRemovals.removeFirst();
      send(broker, topic, "").thenAccept(answer -> retained.remove(topic));
      settleSoon();
      return 1;
    }
    Name name = take(dueStates);
    return name == null ? -1 : publishState(name, broker);
  }

  private int announce(Name name, BrokerConnection broker) {
    FleetDevice device = host.fleet().device(name.device).orElse(null);
    Point point = device == null ? null : device.point(name.point).orElse(null);
    if (device == null || point == null) {
      return 0;
    }
    // The state goes before the entity, which would otherwise show the retained state of an earlier
    // run.
    int sent = publishState(name, broker);
    retained.add(entities.stateTopic(name.device, name.point), name.device);
    for (Map.Entry<String, String> config : entities.configs(device, point).entrySet()) {
      retained.add(config.getKey(), name.device);
      send(broker, config.getKey(), config.getValue());
      sent++;
    }
    justAnnounced.add(name);
    // A point that was due for removal may have come back, so the removals are worked out again.
    dueRemovals.clear();
    settleSoon();
    return sent;
  }

  private int publishState(Name name, BrokerConnection broker) {
    FleetDevice device = host.fleet().device(name.device).orElse(null);
    Point point = device == null ? null : device.point(name.point).orElse(null);
    if (device == null || point == null) {
      return 0;
    }
    Reading reading =
        device
            .reading(name.point)
            .orElseGet(
                () ->
                    Reading.without(
                        point,
                        host.loop().now(),
                        Quality.UNAVAILABLE,
                        "It has not been read yet."));
    send(broker, entities.stateTopic(name.device, name.point), DiscoveryMessages.state(reading));
    return 1;
  }

  private void settle(BrokerConnection broker) {
    if (!broker.abilities().retains()) {
      // Home Assistant has subscribed to their states only now.
      synchronized (this) {
        dueStates.addAll(justAnnounced);
      }
    }
    justAnnounced.clear();
    dueRemovals.clear();
    retained.byDevice().forEach((device, topics) -> dueRemovals.addAll(outdated(device, topics)));
    retained.save();
  }

  private List<String> outdated(String name, List<String> topics) {
    FleetDevice device = host.fleet().device(name).orElse(null);
    if (device == null) {
      return topics;
    }
    boolean allPointsKnown =
        device.state() == DeviceState.OK
            || (!device.points().isEmpty()
                && device.plan().filter(plan -> !plan.listsOwnPoints()).isPresent());
    if (!allPointsKnown) {
      return List.of();
    }
    Set<String> current = new HashSet<>();
    for (Point point : device.points()) {
      current.add(entities.stateTopic(name, point.name()));
      current.addAll(entities.configs(device, point).keySet());
    }
    return topics.stream().filter(topic -> !current.contains(topic)).toList();
  }

  private CompletableFuture<BrokerConnection.Answer> send(
      BrokerConnection broker, String topic, String payload) {
    CompletableFuture<BrokerConnection.Answer> sent =
        extra.watch(broker.publish(Message.of(topic, payload, true)));
    sent.thenAccept(
        answer -> {
          if (answer == BrokerConnection.Answer.BUSY || answer == BrokerConnection.Answer.FAILED) {
            repeatLater();
          }
          if (answer != BrokerConnection.Answer.TAKEN && !refusalLogged.getAndSet(true)) {
            host.log()
                .warn(
                    "the broker refused {}, so Home Assistant lacks an entity or its state. Check its access rules. Further refusals are not logged.",
                    topic);
          }
        });
    return sent;
  }

  private void repeatLater() {
    if (!repeating.getAndSet(true)) {
      host.loop()
          .schedule(
              REPEAT.toNanos(),
              () -> {
                repeating.set(false);
                announceAgain();
              });
    }
  }

  private synchronized @Nullable Name take(Set<Name> due) {
    Iterator<Name> names = due.iterator();
    if (!names.hasNext()) {
      return null;
    }
    Name first = names.next();
    names.remove();
    return first;
  }

  private synchronized void settleSoon() {
    settlesAt = Math.min(settlesAt, host.loop().nanoTime() + SETTLING.toNanos());
  }

  private synchronized boolean hasSettled() {
    boolean settled = host.loop().nanoTime() >= settlesAt;
    settlesAt = settled ? Long.MAX_VALUE : settlesAt;
    return settled;
  }
}
