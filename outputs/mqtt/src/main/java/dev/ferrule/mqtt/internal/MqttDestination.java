package dev.ferrule.mqtt.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.broker.internal.BrokerTimeouts;
import dev.ferrule.broker.internal.CommandAge;
import dev.ferrule.broker.internal.Message;
import dev.ferrule.history.internal.StoredReading;
import dev.ferrule.output.internal.Destination;
import dev.ferrule.output.internal.OutputHost;
import dev.ferrule.output.internal.Receipt;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Keeps one connection for readings, commands and Home Assistant. */
final class MqttDestination implements Destination {

  private final MqttConfig config;
  private final OutputHost host;
  private final BrokerConnection.Dialer dialer;
  private final RateLimit rate;
  private final ReadingPublisher readings;
  private final CommandResults results = new CommandResults();
  private final Commands commands;
  private final Subscriptions subscriptions;
  private final Optional<HomeAssistant> homeAssistant;
  private @Nullable BrokerConnection broker;
  private CommandAge freshness;

  MqttDestination(MqttConfig config, OutputHost host, BrokerConnection.Dialer dialer) {
    this.config = config;
    this.host = host;
    this.dialer = dialer;
    rate = new RateLimit(host.loop(), config.rate());
    readings = new ReadingPublisher(config, host, rate);
    commands = new Commands(config.topics(), host, results);
    subscriptions = new Subscriptions(config, host);
    homeAssistant = config.homeAssistant().map(own -> new HomeAssistant(own, config, host));
    freshness = new CommandAge(host.loop());
    host.listenToChanges(subscriptions);
    homeAssistant.ifPresent(host::listenLive);
  }

  @Override
  public void connect() throws IOException, InterruptedException {
    String status = config.topics().status();
    AtomicReference<CommandAge> ofConnection = new AtomicReference<>(new CommandAge(host.loop()));
    BrokerConnection fresh =
        dialer.connect(
            Message.of(status, "offline", true),
            message -> received(message, requireNonNull(ofConnection.get())));
    broker = fresh;
    try {
      if (BrokerTimeouts.await(fresh.publish(Message.of(status, "online", true)))
          == BrokerConnection.Answer.BUSY) {
        throw new IOException("its quota is exceeded");
      }

    } catch (IOException | InterruptedException | RuntimeException e) {
      disconnect();
      throw e;
    }
    freshness = new CommandAge(host.loop());
    ofConnection.set(freshness);
    subscriptions.connected(fresh);
    results.connected(fresh);
    homeAssistant.ifPresent(HomeAssistant::announceAgain);
  }

  @Override
  public void checkConnection() throws IOException {
    BrokerConnection open = requireNonNull(broker);
    if (!open.isConnected()) {
      throw new IOException("the connection was lost");
    }
    if (subscriptions.keepUp(open)) {
      freshness.keepUp(open);
    }
    if (homeAssistant.isPresent() && !readings.isSuspicious() && !subscriptions.holdBack()) {
      // Home Assistant's states go first, so that they stay current during a backlog, but only up
      // to their share of the rate.
      rate.count(homeAssistant.get().publish(open, (rate.room() + 1) / 2));
    }
  }

  @Override
  public int room(long lastSent, int unanswered) {
    return subscriptions.holdBack() ? 0 : readings.room(lastSent, unanswered);
  }

  @Override
  public List<CompletableFuture<Receipt>> send(List<StoredReading> batch) {
    return readings.send(batch, requireNonNull(broker));
  }

  @Override
  public void hungUp(StoredReading first, StoredReading last) {
    readings.hungUp();
  }

  @Override
  public boolean isIdle() {
    return commands.isIdle() && results.areAllTaken();
  }

  @Override
  public void disconnect() {
    subscriptions.connectionEnded();
    homeAssistant.ifPresent(HomeAssistant::connectionEnded);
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

  private void received(Message message, CommandAge ofConnection) {
    if (homeAssistant.filter(listener -> listener.takes(message)).isEmpty() && config.commands()) {
      commands.received(message, ofConnection.deadline());
    }
  }
}
