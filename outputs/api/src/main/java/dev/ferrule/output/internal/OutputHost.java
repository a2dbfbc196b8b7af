package dev.ferrule.output.internal;

import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.fleet.internal.FleetListener;
import dev.ferrule.fleet.internal.FleetView;
import dev.ferrule.fleet.internal.QueuedListener;
import dev.ferrule.fleet.internal.WriteService;
import dev.ferrule.history.internal.History;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.Logger;

/** All that one output is given. What it has subscribed to ends when the gateway closes this. */
public final class OutputHost implements AutoCloseable {
  private final String name;
  private final SharedServices services;
  private final Logger log;
  private final Loop loop;
  private final List<QueuedListener> listeners = new CopyOnWriteArrayList<>();
  private final List<Runnable> stops = new CopyOnWriteArrayList<>();

  public OutputHost(String name, SharedServices services, Logger log) {
    this.name = name;
    this.services = services;
    this.log = log;
    this.loop = services.network().nextLoop();
  }

  /** As in {@code mqtt} or {@code mqtt/cloud}. Its cursor has this name too. */
  public String name() {
    return name;
  }

  /** It puts the output's name before each line. */
  public Logger log() {
    return log;
  }

  public FleetView fleet() {
    return services.fleet();
  }

  public WriteService writes() {
    return services.writes();
  }

  /** For answering questions about the past. */
  public History history() {
    return services.history();
  }

  /** The one that the devices are on, so that a device opened here shares their links. */
  public Network network() {
    return services.network();
  }

  /** A clock and timers that tests can replace. */
  public Loop loop() {
    return loop;
  }

  /**
   * Where the output may keep what must outlive a restart. The folder is not made, and there is
   * none if the gateway keeps its data in memory.
   */
  public Optional<Path> folder() {
    return services
        .dataFolder()
        .map(data -> data.resolve("outputs").resolve(name.replace('/', '.')));
  }

  /** Tells of devices, points and states that change from now on. The listener may block. */
  public void listenToChanges(FleetListener listener) {
    subscribe(QueuedListener.ofChanges(listener, loop, log));
  }

  /** The same, and gives it readings as they come. Those that it is too slow for are dropped. */
  public void listenLive(FleetListener listener) {
    subscribe(QueuedListener.ofChangesAndReadings(listener, loop, log));
  }

  /** Sends every stored reading, in order and at least once, through outages and restarts. */
  public Output forwardReadings(Destination destination, long outboxLimit) {
    return Forwarder.start(services.history().cursor(name, outboxLimit), destination, loop, log);
  }

  /** The same for the changes of alarms, each a reading whose value tells what caused it. */
  public Output forwardAlarmChanges(Destination destination, long outboxLimit) {
    return Forwarder.start(
        services.alarmChanges().get().cursor(name, outboxLimit), destination, loop, log);
  }

  /** The output's own status, and what waits or was dropped on the way to its listeners. */
  public OutputStatus statusOf(Output output) {
    OutputStatus own = output.status();
    return new OutputStatus(
        own.connected(),
        own.trouble(),
        own.sent(),
        own.waiting() + listeners.stream().mapToLong(QueuedListener::waiting).sum(),
        own.dropped() + listeners.stream().mapToLong(QueuedListener::dropped).sum());
  }

  @Override
  public void close() {
    stops.forEach(Runnable::run);
    listeners.forEach(QueuedListener::close);
  }

  private void subscribe(QueuedListener listener) {
    listeners.add(listener);
    stops.add(services.fleet().listen(listener));
  }
}
