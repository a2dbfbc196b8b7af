package dev.ferrule.opcua.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.device.Glob;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.LinkState;
import dev.ferrule.core.internal.link.Observer;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.link.Timing;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Poll;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.spi.Sink;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.slf4j.LoggerFactory;

/** An OPC UA server as a device. */
public final class OpcUaSession implements Session {
  /** A PLC takes seconds over the arithmetic of a secure handshake. */
  private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(5);

  private final Station<Request, Reply> station;
  private final Sessions sessions;
  private final Duration timeout;
  private final boolean subscribes;
  private final List<PointWatch> watches = new CopyOnWriteArrayList<>();

  private OpcUaSession(Setup setup) {
    DeviceUri uri = setup.uri();
    Timing given = LinkOptions.timing(uri);
    timeout = uri.text("timeout").isPresent() ? given.timeout() : USUAL_TIMEOUT;
    subscribes = uri.flag("subscribe").orElse(true);
    OpcUaProtocol protocol = new OpcUaProtocol(uri, timeout);
    // Loads Milo's classes now, by encoding a request. That is slow, and must not hold up a loop or
    // count towards a timeout.
    MessageChannel.plain(Attributes.ping(MessageChannel.BLANK_HEADER));
    station =
        setup.station(
            protocol.socket,
            protocol,
            "",
            new Timing(
                timeout,
                given.retries(),
                given.pause(),
                given.connectPause(),
                Duration.ZERO,
                given.idle()));
    sessions = new Sessions(station, uri.flag("source-time").orElse(true));
    station.observe(
        new Observer<>() {
          @Override
          public void disconnected(DeviceException reason) {
            watches.forEach(watch -> watch.lost(reason));
          }

          @Override
          public boolean isListening() {
            return !watches.isEmpty();
          }
        });
  }

  public static Session open(Setup setup) {
    return new OpcUaSession(setup);
  }

  @Override
  public Loop loop() {
    return station.loop();
  }

  @Override
  public CompletableFuture<List<Point>> points() {
    return candidates("**");
  }

  @Override
  public CompletableFuture<List<Point>> candidates(String glob) {
    return sessions.read(
        server ->
            Walk.matching(server, glob)
                .thenCompose(nodes -> server.variables().describe(variablesAmong(nodes, glob)))
                .thenApply(variables -> variables.stream().map(Variable::point).toList()));
  }

  @Override
  public CompletableFuture<Optional<Point>> find(String name) {
    Namespaces.requireWellFormed(name);
    if (name.contains("*") && !Namespaces.isNodeId(name)) {
      return completedFuture(Optional.empty());
    }
    return sessions.read(server -> findOrExplain(server, name));
  }

  @Override
  public String namingAdvice() {
    return MissingPoints.ADVICE;
  }

  @Override
  public Poll plan(List<Point> points) {
    return new PointsPoll(sessions, points);
  }

  @Override
  public CompletableFuture<PreparedWrite> prepare(Point point, Value value) {
    return VariableWrite.prepare(sessions, point, value);
  }

  @Override
  public CompletableFuture<Optional<Value>> call(String function, List<Value> arguments) {
    return MethodCall.run(sessions, function, arguments);
  }

  @Override
  public Runnable watch(List<Point> points, Duration every, Sink sink) {
    if (!subscribes) {
      return Session.super.watch(points, every, sink);
    }
    PointWatch watch = new PointWatch(sessions, points, every, timeout, sink);
    watches.add(watch);
    watch.start();
    // Only a request brings a link back up, and a running subscription sends none. So the watch is
    // restarted when the link goes down.
    Runnable stopListening =
        station.watchState(
            state -> {
              if (state.status() == LinkState.Status.DOWN) {
                loop().execute(() -> interrupt(watch, state.reason()));
              }
            });
    return () -> {
      stopListening.run();
      watches.remove(watch);
      watch.stop();
    };
  }

  @Override
  public Optional<Station<?, ?>> station() {
    return Optional.of(station);
  }

  @Override
  public Statistics statistics() {
    return station.statistics();
  }

  @Override
  public void close() {
    watches.forEach(PointWatch::stop);
    watches.clear();
    station.close();
  }

  /** Fails with the reason if there is no such variable. */
  private static CompletableFuture<Optional<Point>> findOrExplain(Server server, String name) {
    return server
        .variables()
        .find(List.of(name))
        .thenCompose(
            found -> {
              Optional<Point> point = found.get(0).map(Variable::point);
              return point.isPresent()
                  ? completedFuture(point)
                  : MissingPoints.explain(server, name)
                      .thenCompose(CompletableFuture::failedFuture);
            });
  }

  private void interrupt(PointWatch watch, String reason) {
    if (watches.contains(watch) && station.state().status() == LinkState.Status.DOWN) {
      watch.lost(new DeviceException(Quality.UNREACHABLE, reason));
    }
  }

  private List<Walk.Node> variablesAmong(List<Walk.Node> nodes, String glob) {
    List<Walk.Node> variables =
        nodes.stream().filter(node -> node.kind() == NodeClass.Variable).toList();
    variables.stream()
        .filter(node -> !Glob.matches(glob, node.name()))
        .findFirst()
        .ifPresent(
            node ->
                LoggerFactory.getLogger(OpcUaSession.class)
                    .warn(
                        "{} leaves out nodes of {} that share their path with another, such as {}. Name those by id, as in {}.",
                        Texts.quote(glob),
                        station,
                        Texts.quote(node.path()),
                        Texts.printable(node.name())));
    return variables;
  }
}
