package dev.ferrule.mqtt.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.broker.internal.Message;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;

/** A broker in memory, which a test tells how to behave. */
final class MemoryBroker implements BrokerConnection.Dialer {
  final List<Message> taken = new ArrayList<>();
  final Map<String, String> retained = new TreeMap<>();
  final List<String> filters = new ArrayList<>();

  /** Null is a hang-up. */
  Function<Message, BrokerConnection.Answer> onPublish = message -> BrokerConnection.Answer.TAKEN;

  Function<String, CompletableFuture<Boolean>> onSubscribe = filter -> completedFuture(true);
  BrokerConnection.Abilities abilities =
      new BrokerConnection.Abilities(true, false, Integer.MAX_VALUE);
  boolean isDown;
  boolean isStalled;
  int connections;
  private Connection current;

  private final class Connection implements BrokerConnection {
    final Consumer<Message> inbox;
    boolean connected = true;

    Connection(Consumer<Message> inbox) {
      this.inbox = inbox;
    }

    @Override
    public boolean isConnected() {
      return connected;
    }

    @Override
    public Abilities abilities() {
      return abilities;
    }

    @Override
    public CompletableFuture<Answer> publish(Message message) {
      Answer answer = connected ? onPublish.apply(message) : null;
      if (answer == null) {
        connected = false;
        return failedFuture(new IOException("the connection was lost"));
      } else if (answer == Answer.TAKEN) {
        taken.add(message);
        if (message.retained()) {
          retained.compute(
              message.topic(), (topic, old) -> message.text().isEmpty() ? null : message.text());
        }
      }
      return completedFuture(answer);
    }

    @Override
    public CompletableFuture<Boolean> subscribe(String filter) {
      CompletableFuture<Boolean> answer = onSubscribe.apply(filter);
      connected &= !answer.isCompletedExceptionally();
      answer.thenAccept(agreed -> filters.addAll(agreed ? List.of(filter) : List.of()));
      return answer;
    }

    @Override
    public CompletableFuture<?> roundTrip() {
      return isStalled ? new CompletableFuture<>() : completedFuture(true);
    }

    @Override
    public void close() {
      connected = false;
    }
  }

  @Override
  public BrokerConnection connect(Message will, Consumer<Message> inbox) throws IOException {
    if (isDown) {
      throw new IOException("connection refused");
    }
    connections++;
    filters.clear();
    current = new Connection(inbox);
    return current;
  }

  void hangUp() {
    current.close();
  }

  /** Once for each filter that matches, as a broker may. */
  void deliver(String topic, String payload, boolean isRetained) {
    List.copyOf(filters).stream()
        .filter(filter -> topic.matches(filter.replace("+", "[^/]*").replace("#", ".*")))
        .forEach(filter -> current.inbox.accept(Message.of(topic, payload, isRetained)));
  }

  void deliver(String topic, String payload) {
    deliver(topic, payload, false);
  }

  List<String> payloads(String topic) {
    return taken.stream()
        .filter(message -> message.topic().equals(topic))
        .map(Message::text)
        .toList();
  }
}
