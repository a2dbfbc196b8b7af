package dev.ferrule.gateway.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.core.internal.yaml.YamlNode;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.gateway.internal.mqtt.MqttConfig;
import dev.ferrule.gateway.internal.mqtt.Publisher;
import dev.ferrule.gateway.internal.store.Store;
import dev.ferrule.gateway.internal.web.Parts;
import dev.ferrule.gateway.internal.web.WebServer;
import dev.ferrule.gateway.internal.write.WriteDesk;
import dev.ferrule.text.SourceFile;
import dev.ferrule.text.internal.Problems;
import dev.ferrule.text.internal.Texts;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A running gateway: polls its devices into the history, and serves and publishes from there. */
public final class Gateway implements AutoCloseable {
  private final Deque<Runnable> stops = new ArrayDeque<>();
  private final Fleet fleet;
  private final Consumer<String> log;
  private final WriteDesk writes;
  private @Nullable String address;

  private Gateway(Fleet fleet, Consumer<String> log) {
    this.fleet = fleet;
    this.log = line -> log.accept(Texts.printable(line));
    this.writes = new WriteDesk(this.log);
  }

  /**
   * Checks the whole file, then starts.
   *
   * @param log gets a line for each write, and for each change in the health of a device or output
   * @throws InvalidFileException with all of the file's mistakes
   * @throws UsageException if the port or the data folder cannot be had
   */
  public static Gateway start(SourceFile file, Settings settings, Consumer<String> log) {
    Problems problems = new Problems();
    GatewayConfig config = GatewayConfig.read(YamlNode.parse(file, problems), settings);
    Gateway gateway = new Gateway(new Fleet(config.devices(), Network.system(), problems), log);
    try {
      problems.throwIfErrors();
      gateway.assemble(config);
      return gateway;
    } catch (RuntimeException e) {
      gateway.close();
      throw e;
    }
  }

  private void assemble(GatewayConfig config) {
    Store store = Store.open(config.history(), config.mqtt().map(MqttConfig::outboxLimit), log);
    stops.push(store::close);
    Optional<Publisher> publisher =
        config.mqtt().map(mqtt -> new Publisher(mqtt, store, fleet, writes, log));
    config
        .http()
        .ifPresent(
            http -> {
              WebServer web = new WebServer(http, new Parts(fleet, store, publisher, writes));
              stops.push(web::close);
              address = web.address();
            });
    publisher.ifPresent(
        running -> {
          running.start();
          stops.push(running::close);
        });
    stops.push(store::flush);
    fleet.start(
        new Fleet.Listener() {
          @Override
          public void readings(String device, List<Reading> readings) {
            store.add(device, readings);
          }

          @Override
          public void note(String message) {
            log.accept(message);
          }
        });
  }

  public Fleet fleet() {
    return fleet;
  }

  /** The web page's address, if there is one. */
  public Optional<String> address() {
    return Optional.ofNullable(address);
  }

  /** Stops polling, stores what is waiting, and gives the broker a moment to take the rest. */
  @Override
  public void close() {
    writes.close();
    fleet.close();
    while (!stops.isEmpty()) {
      stops.pop().run();
    }
  }
}
