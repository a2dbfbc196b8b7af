package dev.ferrule.thingset.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Options;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One device on a link. It keeps its version, its login, and all that was discovered. */
final class Node {
  /** A device that restarts on a serial line forgets the login, and nothing else shows it. */
  private static final long LOGIN_RENEWAL = Duration.ofSeconds(10).toNanos();

  final Station<Query, Query.Reply> station;
  final Reports reports;

  private final Options options;
  private final String id;
  private String password;
  private @Nullable CompletableFuture<DeviceKnowledge> knowledge;
  private long epoch;
  private long loggedInAt;

  Node(Setup setup) {
    DeviceUri uri = setup.uri();
    this.options = Options.in(uri);
    this.id = uri.text("node").orElse("");
    this.password = uri.password().orElse("");
    if (uri.text("node").isPresent() && !Names.isName(id)) {
      throw uri.invalid("node", "Give the id of a node behind the gateway.");
    }
    ThingSetProtocol protocol = new ThingSetProtocol(options, id.isEmpty() ? password : "");
    String address = id.isEmpty() ? "" : "node " + id;
    this.station = setup.station(options.endpoint(), protocol, address, LinkOptions.timing(uri));
    this.reports = new Reports(station, this::knowledge);
  }

  Loop loop() {
    return station.loop();
  }

  CompletableFuture<DeviceKnowledge> knowledge() {
    if (knowledge == null
        || knowledge.isCompletedExceptionally()
        || (knowledge.isDone()
            && (epoch != station.epoch() || knowledge.join().exchange.peer().superseded))) {
      return renew(password.isEmpty() ? null : password);
    }
    return knowledge;
  }

  /**
   * Asks a device that is already connected for its reports, so that none from now on is missed.
   */
  CompletableFuture<Boolean> askForReportsIfConnected() {
    return knowledge != null && knowledge.isDone() && !knowledge.isCompletedExceptionally()
        ? knowledge.join().expectReports()
        : completedFuture(false);
  }

  /** Logs in now and after every reconnect; or out, with an empty password. */
  CompletableFuture<?> logIn(String offered) {
    password = "";
    return renew(offered).thenAccept(renewed -> password = offered);
  }

  /** Has everything discovered again, since another level sees other objects. */
  void forget() {
    knowledge = null;
  }

  private CompletableFuture<DeviceKnowledge> renew(@Nullable String login) {
    knowledge =
        station
            .read(Query.Opening.HELLO)
            .thenCompose(
                greeting -> {
                  epoch = station.epoch();
                  loggedInAt = loop().nanoTime();
                  Peer peer = ((Query.Greeting) greeting).peer();
                  DeviceKnowledge fresh =
                      new DeviceKnowledge(new Exchange(station, peer, id, options, this::denied));
                  if (reports.isListening()) {
                    fresh.expectReports();
                  }
                  return login == null
                      ? completedFuture(fresh)
                      : fresh.dialect.logIn(login).thenApply(done -> fresh);
                });
    return knowledge;
  }

  private void denied() {
    if (!password.isEmpty() && loop().nanoTime() - loggedInAt >= LOGIN_RENEWAL) {
      loggedInAt = loop().nanoTime();
      knowledge().thenCompose(present -> present.dialect.logIn(password));
    }
  }
}
