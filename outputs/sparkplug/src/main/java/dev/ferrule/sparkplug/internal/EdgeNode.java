package dev.ferrule.sparkplug.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.broker.internal.BrokerTimeouts;
import dev.ferrule.broker.internal.CommandAge;
import dev.ferrule.broker.internal.CommandQueue;
import dev.ferrule.broker.internal.Message;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.fleet.internal.DeviceState;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.FleetListener;
import dev.ferrule.history.internal.StoredReading;
import dev.ferrule.output.internal.Destination;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.Receipt;
import dev.ferrule.output.internal.StateFile;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The life of the edge node: connecting, births when a host listens, data, and commands. */
final class EdgeNode implements Destination, FleetListener {
  private static final int BATCH = 5000;

  /**
   * A device that is offline or removed is not declared dead for this long, in case more of its
   * backlog follows.
   */
  private static final Duration LINGERING = Duration.ofSeconds(1);

  /** One connection. */
  private static final class Link {
    final PrimaryHost primaryHost = new PrimaryHost();
    final AtomicBoolean rebirthAsked = new AtomicBoolean();
    volatile CommandAge freshness;
    volatile Optional<Session> session = Optional.empty();

    Link(Loop loop) {
      freshness = new CommandAge(loop);
    }
  }

  private final SparkplugConfig config;
  private final OutputHost host;
  private final BrokerConnection.Dialer dialer;
  private final DeviceCommands commands;
  private final CommandQueue queue;
  private final StateFile bdSeqFile;

  /** The devices that the host may have to be told of, each with the time from which on. */
  private final Map<String, Long> toUpdate = new ConcurrentHashMap<>();

  private volatile Link link;
  private @Nullable BrokerConnection broker;
  private int bdSeq = -1;

  EdgeNode(SparkplugConfig config, OutputHost host, BrokerConnection.Dialer dialer) {
    this.config = config;
    this.host = host;
    this.dialer = dialer;
    commands = new DeviceCommands(host);
    queue = new CommandQueue(host.loop(), host.log());
    bdSeqFile = new StateFile(host.folder(), "bdSeq");
    link = new Link(host.loop());
    host.listenToChanges(this);
  }

  boolean awaitsHost() {
    return config.primaryHost().isPresent() && !link.primaryHost.isOnline();
  }

  @Override
  public void added(FleetDevice device) {
    pointsChanged(device);
  }

  @Override
  public void removed(FleetDevice device) {
    pointsChanged(device);
  }

  @Override
  public void stateChanged(FleetDevice device, DeviceState before, DeviceState now, String reason) {
    pointsChanged(device);
  }

  @Override
  public void pointsChanged(FleetDevice device) {
    toUpdate.putIfAbsent(device.name(), 0L);
  }

  @Override
  public void connect() throws IOException, InterruptedException {
    int next = (lastBdSeq() + 1) % 256;
    byte[] death = Session.withBdSeq(next, host.loop().now().toEpochMilli()).build().toByteArray();
    Link fresh = new Link(host.loop());
    BrokerConnection open =
        dialer.connect(
            new Message(config.nodeTopic("NDEATH"), death, true, false),
            message -> received(message, fresh));
    fresh.freshness = new CommandAge(host.loop());
    link = fresh;
    broker = open;
    keepBdSeq(next);
    try {
      subscribe(open);
    } catch (IOException | InterruptedException | RuntimeException e) {
      open.close();
      throw e;
    }
  }

  @Override
  public void checkConnection() throws IOException {
    BrokerConnection open = requireNonNull(broker);
    if (!open.isConnected()) {
      throw new IOException("the connection was lost");
    } else if (link.primaryHost.hasLeft()) {
      throw new IOException("the primary host has gone offline");
    }
    link.freshness.keepUp(open);
    if (!awaitsHost() && (link.rebirthAsked.getAndSet(false) || link.session.isEmpty())) {
      link.session = Optional.of(new Session(config, host, open, bdSeq));
      host.fleet().devices().forEach(device -> toUpdate.put(device.name(), 0L));
    }
    link.session.ifPresent(this::updateDevices);
  }

  @Override
  public int room(long lastSent, int unanswered) {
    return link.session.isPresent() && unanswered <= BATCH ? BATCH : 0;
  }

  @Override
  public List<CompletableFuture<Receipt>> send(List<StoredReading> batch) {
    Session session = link.session.orElseThrow();
    Map<String, List<Reading>> byDevice = new LinkedHashMap<>();
    batch.forEach(
        stored ->
            byDevice
                .computeIfAbsent(stored.device(), name -> new ArrayList<>())
                .add(stored.reading()));
    byDevice.forEach(
        (name, readings) -> {
          session.send(name, readings);
          if (host.fleet().device(name).filter(FleetDevice::isUp).isEmpty()
              && readings.stream().anyMatch(reading -> reading.quality() != Quality.UNREACHABLE)) {
            toUpdate.put(name, host.loop().nanoTime() + LINGERING.toNanos());
          }
        });
    return Collections.nCopies(batch.size(), session.confirm().thenApply(EdgeNode::receipt));
  }

  @Override
  public boolean isIdle() {
    return queue.isEmpty();
  }

  @Override
  public void disconnect() {
    requireNonNull(broker).close();
  }

  @Override
  public String explain(String reason) {
    return "Cannot publish to "
        + config.broker()
        + ": "
        + reason
        + ". Readings wait in the outbox. Check the address and the login.";
  }

  private static Receipt receipt(String refusedTopic) {
    return refusedTopic.isEmpty()
        ? Receipt.TAKEN
        : new Receipt.Keep("a message on " + Texts.quote(refusedTopic) + " is past its size limit");
  }

  private void updateDevices(Session session) {
    toUpdate.forEach(
        (name, due) -> {
          if (host.loop().nanoTime() >= due) {
            toUpdate.remove(name);
            session.update(name);
          }
        });
  }

  /** The standard wants these in place before the birth. */
  private void subscribe(BrokerConnection open) throws IOException, InterruptedException {
    List<String> filters = new ArrayList<>(List.of(config.nodeTopic("NCMD")));
    config.stateTopic().ifPresent(filters::add);
    if (config.commands()) {
      filters.add(config.nodeTopic("DCMD") + "/+");
    }
    for (String filter : filters) {
      if (!BrokerTimeouts.await(open.subscribe(filter))) {
        host.log()
            .warn(
                "the broker refused the subscription to {}, so nothing comes that way. Allow it in the broker's access rules.",
                Texts.quote(filter));
      }
    }
  }

  private void received(Message message, Link on) {
    OptionalLong deadline = on.freshness.deadline();
    if (config.stateTopic().filter(message.topic()::equals).isPresent()) {
      if (!on.primaryHost.heard(message.text())) {
        queue.add(
            message,
            () ->
                host.log()
                    .warn(
                        "ignored a state of the primary host that is not in the form of Sparkplug 3.0."));
      }
    } else if (message.topic().equals(config.nodeTopic("NCMD"))) {
      queue.add(
          message, () -> on.rebirthAsked.compareAndSet(false, commands.asksForRebirth(message)));
    } else if (config.commands()) {
      queue.add(message, () -> commands.carryOut(message, on.session, deadline));
    }
  }

  /**
   * The number is kept on disk, so that a host cannot take the late NDEATH of a killed gateway for
   * that of the restarted one.
   */
  private int lastBdSeq() {
    try {
      return bdSeq >= 0
          ? bdSeq
          : bdSeqFile.lines().stream()
              .filter(line -> line.matches("\\d{1,3}"))
              .mapToInt(Integer::parseInt)
              .findFirst()
              .orElse(-1);
    } catch (IOException e) {
      return -1; // Keeping the next one will fail too, and say so.
    }
  }

  private void keepBdSeq(int used) {
    bdSeq = used;
    try {
      bdSeqFile.replace(List.of(String.valueOf(used)));
    } catch (IOException e) {
      host.log().warn("cannot keep its bdSeq: {}. Check the data folder.", e.toString());
    }
  }
}
