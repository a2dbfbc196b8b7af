package dev.ferrule.fuzz;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.broker.internal.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An MQTT broker for one client, which accepts and keeps all that the client publishes. */
final class MemoryBroker implements BrokerConnection, BrokerConnection.Dialer {
  final List<Message> published = new ArrayList<>();
  private final List<String> filters = new ArrayList<>();
  private Consumer<Message> client = message -> {};
  private @Nullable Message will;

  /** Passes a message on if the client has subscribed to its topic. */
  void deliver(Message message) {
    if (filters.stream().anyMatch(filter -> matches(filter, message.topic()))) {
      client.accept(message);
    }
  }

  @Override
  public BrokerConnection connect(Message will, Consumer<Message> inbox) {
    client = inbox;
    this.will = will;
    return this;
  }

  @Override
  public boolean isConnected() {
    return true;
  }

  @Override
  public Abilities abilities() {
    return new Abilities(true, false, Integer.MAX_VALUE);
  }

  @Override
  public CompletableFuture<Answer> publish(Message message) {
    published.add(message);
    return completedFuture(Answer.TAKEN);
  }

  @Override
  public CompletableFuture<Boolean> subscribe(String filter) {
    filters.add(filter);
    return completedFuture(true);
  }

  @Override
  public CompletableFuture<?> roundTrip() {
    return completedFuture(true);
  }

  @Override
  public void close() {
    if (will != null) {
      published.add(will);
    }
  }

  private static boolean matches(String filter, String topic) {
    return topic.matches(filter.replace("+", "[^/]*").replace("#", ".*"));
  }
}
