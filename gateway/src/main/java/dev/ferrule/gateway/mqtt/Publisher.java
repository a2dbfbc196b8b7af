package dev.ferrule.gateway.mqtt;

import dev.ferrule.core.internal.Threads;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.fleet.Fleet;
import dev.ferrule.gateway.store.Store;
import dev.ferrule.gateway.store.Stored;
import dev.ferrule.gateway.write.WriteDesk;
import dev.ferrule.text.Texts;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Sends the outbox to the broker in order, and connects again for as long as that takes. */
public final class Publisher implements AutoCloseable {
  private static final int BATCH = 1000;
  private static final Duration RECONNECT_PAUSE = Duration.ofSeconds(2);
  private static final Duration IDLE_CHECK = Duration.ofMillis(200);
  private static final Duration LAST_CHANCE = Duration.ofSeconds(5);

  private final MqttConfig config;
  private final Store store;
  private final Fleet fleet;
  private final Commands commands;
  private final Consumer<String> log;
  private final Thread thread = Threads.daemon("ferrule-mqtt", this::run);
  private final CountDownLatch stopping = new CountDownLatch(1);
  private volatile boolean connected;
  private volatile String trouble = "";
  private boolean refusalLogged;

  public Publisher(
      MqttConfig config, Store store, Fleet fleet, WriteDesk writes, Consumer<String> log) {
    this.config = config;
    this.store = store;
    this.fleet = fleet;
    this.commands = new Commands(config.topics(), writes, log);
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
    commands.close();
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
    if (!trouble.isEmpty()) {
      trouble = "";
      log.accept(
          "mqtt: connected again. Waiting: "
              + store.outbox().waiting()
              + " readings. Dropped so far: "
              + store.outbox().dropped()
              + ".");
    }
    Discovery discovery = new Discovery(config.topics(), fleet);
    while (stopping.getCount() > 0 || store.outbox().waiting() > 0) {
      if (!broker.isConnected()) {
        throw new IOException("the connection was lost");
      }
      store.outbox().awaitWork(IDLE_CHECK);
      send(store.unpublished(BATCH), broker, discovery);
    }
  }

  private void send(List<Stored> readings, Broker broker, Discovery discovery)
      throws IOException, InterruptedException {
    List<CompletableFuture<Boolean>> acknowledgements = new ArrayList<>();
    for (Stored reading : readings) {
      if (config.homeAssistant()) {
        discovery.announce(reading, broker);
      }
      acknowledgements.add(
          broker.publish(
              config.topics().reading(reading.device(), reading.point()),
              Json.render(reading::writeTo),
              false));
    }
    for (int i = 0; i < readings.size(); i++) {
      boolean accepted = Broker.await(acknowledgements.get(i));
      store.outbox().settled(readings.get(i).sequence(), accepted);
      if (!accepted && !refusalLogged) {
        refusalLogged = true;
        log.accept(
            "mqtt: the broker refused "
                + Texts.quote(readings.get(i).point())
                + ", which is dropped. Check its access rules and size limit. Further refusals are only counted.");
      }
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
