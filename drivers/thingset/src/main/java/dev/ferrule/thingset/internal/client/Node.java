package dev.ferrule.thingset.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.ConnectionCache;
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
  /**
   * A device that restarts on a serial line forgets the login, and only its refusals show that. So
   * a refusal brings a new login, but no more often than this.
   */
  private static final long LEAST_TIME_BETWEEN_LOGINS = Duration.ofSeconds(10).toNanos();

  final Station<Query, Query.Reply> station;
  final Reports reports;

  private final Options options;
  private final String id;
  private final ConnectionCache<DeviceKnowledge> learnt;
  private String password;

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
    this.learnt = new ConnectionCache<>(station);
    this.reports = new Reports(station, this::knowledge);
  }

  Loop loop() {
    return station.loop();
  }

  /** Greets the device and logs in, unless that was done on this connection. */
  CompletableFuture<DeviceKnowledge> knowledge() {
    CompletableFuture<DeviceKnowledge> usable = learnt.lookUp();
    if (usable == null || (usable.isDone() && usable.join().exchange.peer().superseded)) {
      return renew(password.isEmpty() ? null : password);
    }
    return usable;
  }

  /**
   * Asks a device that is already connected for its reports, so that none from now on is missed.
   */
  CompletableFuture<Boolean> askForReportsIfConnected() {
    DeviceKnowledge known = learnt.value();
    return known == null ? completedFuture(false) : known.expectReports();
  }

  /** Logs in now and after every reconnect; or out, with an empty password. */
  CompletableFuture<?> logIn(String offered) {
    password = "";
    return renew(offered).thenAccept(renewed -> password = offered);
  }

  /** Has everything discovered again, since another level sees other objects. */
  void forget() {
    learnt.forget();
  }

  private CompletableFuture<DeviceKnowledge> renew(@Nullable String login) {
    return learnt.learn(
        () ->
            station
                .read(Query.Opening.HELLO)
                .thenCompose(greeting -> greeted(((Query.Greeting) greeting).peer(), login)));
  }

  private CompletableFuture<DeviceKnowledge> greeted(Peer peer, @Nullable String login) {
    // The greeting may have taken several connections, but all that follows comes from this one.
    learnt.tieToPresentConnection();
    loggedInAt = loop().nanoTime();
    DeviceKnowledge fresh =
        new DeviceKnowledge(new Exchange(station, peer, id, options, this::logInAgain));
    if (reports.isListening()) {
      fresh.expectReports();
    }
    return login == null
        ? completedFuture(fresh)
        : fresh.dialect.logIn(login).thenApply(done -> fresh);
  }

  private void logInAgain() {
    if (!password.isEmpty() && loop().nanoTime() - loggedInAt >= LEAST_TIME_BETWEEN_LOGINS) {
      loggedInAt = loop().nanoTime();
      knowledge().thenCompose(present -> present.dialect.logIn(password));
    }
  }
}
