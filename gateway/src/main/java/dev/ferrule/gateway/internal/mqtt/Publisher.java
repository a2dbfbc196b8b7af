package dev.ferrule.gateway.internal.mqtt;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.internal.Threads;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.gateway.internal.store.Store;
import dev.ferrule.gateway.internal.store.Stored;
import dev.ferrule.gateway.internal.write.WriteDesk;
import dev.ferrule.text.internal.Texts;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Sends the outbox to the broker in order, and connects again for as long as that takes. */
public final class Publisher implements AutoCloseable {
  private static final int BATCH = 1000;
  private static final int MAX_UNANSWERED = 4 * BATCH;
  private static final Duration RECONNECT_PAUSE = Duration.ofSeconds(2);
  private static final Duration IDLE_CHECK = Duration.ofMillis(200);
  private static final Duration LAST_CHANCE = Duration.ofSeconds(5);

  private record Sent(Stored reading, int length, CompletableFuture<Boolean> accepted) {}

  private final MqttConfig config;
  private final Store store;
  private final Fleet fleet;
  private final Commands commands;
  private final Consumer<String> log;
  private final Thread thread = Threads.daemon("ferrule-mqtt", this::run);
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final Results results = new Results();
  private final HangUps hangUps = new HangUps();
  private volatile boolean connected;
  private volatile String trouble = "";
  private boolean refusalLogged;

  public Publisher(
      MqttConfig config, Store store, Fleet fleet, WriteDesk writes, Consumer<String> log) {
    this.config = config;
    this.store = store;
    this.fleet = fleet;
    this.commands = new Commands(config.topics(), writes, results, log);
    this.log = log;
  }

  public void start() {
    thread.start();
  }

  public boolean isConnected() {
    return connected;
  }

  /** Why nothing can be published; empty while all is well. */
  public String trouble() {
    return trouble;
  }

  /** Sends what is waiting if the broker takes it soon; the rest stays for the next start. */
  @Override
  public void close() {
    stopping.countDown();
    Threads.awaitEnd(thread, connected ? LAST_CHANCE : IDLE_CHECK);
    thread.interrupt();
  }

  private void run() {
    try {
      do {
        try (Broker broker = new Broker(config)) {
          serve(broker);
        } catch (IOException | RuntimeException e) {
          failed(String.valueOf(e.getMessage()));
        }
        connected = false;
      } while (!stopping.await(RECONNECT_PAUSE.toMillis(), TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void serve(Broker broker) throws IOException, InterruptedException {
    if (config.commands()) {
      commands.listen(broker, fleet);
    }
    connected = true;
    Discovery discovery = new Discovery(config.topics(), fleet);
    Deque<Sent> sent = new ArrayDeque<>();
    try {
      while (stopping.getCount() > 0 || store.outbox().waiting() > 0) {
        if (!broker.isConnected()) {
          throw new IOException("the connection was lost");
        }
        store.outbox().awaitWork(IDLE_CHECK);
        sendMore(sent, broker, discovery);
      }
      results.awaitAll(LAST_CHANCE);
    } catch (IOException e) {
      if (!sent.isEmpty() && !(e instanceof Broker.Overloaded)) {
        hangUps.hungUp(
            sent.getFirst().reading.sequence(),
            sent.getLast().reading.sequence(),
            sent.getFirst().length);
      }
      throw e;
    }
  }

  private void sendMore(Deque<Sent> sent, Broker broker, Discovery discovery)
      throws IOException, InterruptedException {
    long last = sent.isEmpty() ? store.outbox().published() : sent.getLast().reading.sequence();
    List<Stored> next = store.unpublished(last, hangUps.suspectsFollow(last) ? 1 : BATCH);
    next.forEach(reading -> sent.addLast(send(reading, broker, discovery)));
    if (sent.isEmpty()) {
      recovered();
    }
    // A broker holds back its last acknowledgements until more comes, so more is sent first.
    while (sent.size() > (next.size() < BATCH ? 0 : MAX_UNANSWERED - BATCH)) {
      settle(sent.getFirst());
      sent.removeFirst();
    }
  }

  private Sent send(Stored reading, Broker broker, Discovery discovery) {
    if (config.homeAssistant()) {
      discovery.announce(reading, broker);
    }
    String topic = config.topics().reading(reading.device(), reading.point());
    String payload = Json.render(reading::writeTo);
    int length = payload.length();
    return new Sent(
        reading,
        length,
        hangUps.isTooLong(length) ? completedFuture(false) : broker.publish(topic, payload, false));
  }

  private void settle(Sent sent) throws IOException, InterruptedException {
    boolean accepted = Broker.await(sent.accepted);
    if (accepted) {
      hangUps.taken(sent.length);
    }
    recovered();
    store.outbox().settled(sent.reading.sequence(), accepted);
    if (!accepted && !refusalLogged) {
      refusalLogged = true;
      log.accept(
          "mqtt: the broker refused "
              + Texts.quote(sent.reading.point())
              + ", which is dropped. Check its access rules and size limit. Further refusals are only counted.");
    }
  }

  /** A connection alone is no news: the broker may hang up again on the first reading. */
  private void recovered() {
    if (!trouble.isEmpty()) {
      trouble = "";
      log.accept(
          "mqtt: connected again. Waiting: "
              + store.outbox().waiting()
              + " readings. Dropped so far: "
              + store.outbox().dropped()
              + ".");
    }
  }

  private void failed(String reason) {
    boolean news = trouble.isEmpty();
    trouble =
        "Cannot publish to "
            + config
            + ": "
            + reason
            + ". Readings wait in the outbox. Check the address and login, and that it speaks MQTT 5.";
    if (news) {
      log.accept("mqtt: " + trouble);
    }
  }
}
