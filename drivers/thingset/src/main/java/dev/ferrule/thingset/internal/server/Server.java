package dev.ferrule.thingset.internal.server;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Listener;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.value.SavedValues;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.ThingSetException;
import dev.ferrule.thingset.ThingSetLevel;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Options;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Message.Response;
import dev.ferrule.thingset.internal.frames.Message.TreeRequest;
import dev.ferrule.thingset.internal.frames.Method;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running device: its objects, and the connections that it serves them on. */
public final class Server {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final int MAX_CLIENTS = 256;
  private static final int MAX_RESPONSE_BYTES = 512 * 1024;
  private static final int LEAST_RESPONSE_BYTES = 8;

  /** Who gets reports. */
  private enum Reporting {
    ALWAYS,
    ASKED
  }

  final Options options;
  final Version version;
  final Trace trace;
  final boolean reportsUnasked;
  final Responder responder;
  final Set<ClientConnection> connections = new LinkedHashSet<>();

  private final Loop loop;
  private final int maxResponse;
  private final Store store;
  private final Reporter reporter;
  private final Listener listener;

  private Server(Tree tree, Setup setup) {
    DeviceUri uri = setup.uri();
    this.options = Options.in(uri);
    if (options.version() == Version.V0_5) {
      throw uri.invalid("version", "Only the client speaks it. Serve 0.2 or 0.6.");
    }
    this.maxResponse =
        uri.integer("max-response", LEAST_RESPONSE_BYTES, MAX_RESPONSE_BYTES)
            .orElse(MAX_RESPONSE_BYTES);
    uri.password().ifPresent(password -> tree.password(ThingSetLevel.MAKER, password));
    this.version = tree.seal(options.version());
    this.trace = setup.trace();
    this.reportsUnasked =
        uri.choice("reports", Reporting.class)
            .map(Reporting.ALWAYS::equals)
            .orElse(version.isV02() || !options.isOnTcp());
    this.responder = version.isV02() ? new V02Responder(tree) : new TreeResponder(tree);
    this.loop = setup.network().nextLoop();
    Path state = uri.file("state").orElse(tree.stateFile);
    this.store =
        new Store(
            loop,
            state == null
                ? null
                : SavedValues.restore(state, StoredItem.among(tree.all(Item.class))));
    this.reporter = new Reporter(loop, tree, this::broadcast);
    this.listener = setup.network().listen(options.endpoint(), loop, MAX_CLIENTS, this::admit);
  }

  public static Server start(Tree tree, Setup setup) {
    Server server = new Server(tree, setup);
    server.loop.execute(server.reporter::start);
    return server;
  }

  public Endpoint endpoint() {
    return listener.endpoint();
  }

  public void report(String path) {
    if (!responder.canReport(path)) {
      throw new UsageException(
          Texts.quote(path) + " cannot be reported. Name a declared subset or channel.");
    }
    loop.execute(() -> broadcast(path));
  }

  public void close() {
    listener.close();
    CompletableFuture<?> saved =
        loop.submit(
                () -> {
                  reporter.stop();
                  return store.flush();
                })
            .handle((done, failure) -> failure == null || logged(failure));
    if (loop.mayBlock()) {
      loop.await(saved);
    }
  }

  /** Carries a request out. It never fails: a fault becomes the response's status. */
  CompletableFuture<Response> respond(Request request, Client client) {
    return Futures.attempt(
            () -> {
              Responder.Answer answer = responder.answer(request, client);
              return store.commit(answer.writes()).thenApply(applied -> answer.response());
            })
        .exceptionally(this::refusal)
        .thenApply(response -> withNodeId(withinSizeLimit(response, request, client), request));
  }

  private Receiver admit(Connection connection) {
    ClientConnection admitted = new ClientConnection(this, connection);
    connections.add(admitted);
    return admitted;
  }

  private void broadcast(String path) {
    List.copyOf(connections).forEach(connection -> connection.report(path));
  }

  private Response refusal(Throwable failure) {
    if (Futures.cause(failure) instanceof ThingSetException refusal && isError(refusal.code())) {
      boolean worded = !version.isV02() && !refusal.detail().isEmpty();
      return new Response(refusal.code(), NULL, worded ? Data.of(refusal.detail()) : ABSENT);
    }
    logged(failure);
    return Response.of(version.isV02() ? Status.GENERAL_ERROR : Status.INTERNAL_ERROR);
  }

  private boolean isError(int status) {
    return status <= 0xFF && Status.isV02(status) == version.isV02() && !Status.isSuccess(status);
  }

  /**
   * Keeps a response within {@code max-response}. A function's result is sent whatever its size,
   * since a refusal would suggest that it had not run.
   */
  private Response withinSizeLimit(Response response, Request request, Client client) {
    boolean ran = request instanceof TreeRequest tree && tree.method() == Method.EXEC;
    if (ran
        || response.payload() == ABSENT
        || client.framing.encode(response).length <= maxResponse) {
      return response;
    } else if (!Status.isSuccess(response.status())) {
      return new Response(response.status(), NULL, ABSENT);
    }
    return Response.of(version.isV02() ? Status.RESPONSE_TOO_LONG : Status.RESPONSE_TOO_LARGE);
  }

  /** A gateway says which node an answer is from. */
  private static Response withNodeId(Response response, Request request) {
    return request instanceof TreeRequest tree
            && tree.endpoint() instanceof Data.Text path
            && path.value().startsWith(Names.GATEWAY)
            && Names.isPath(path.value())
            && response.status() != Status.NOT_A_GATEWAY.code()
        ? new Response(response.status(), Data.of(Names.node(path.value())), response.payload())
        : response;
  }

  private static boolean logged(Throwable failure) {
    LOG.error("The ThingSet device failed", Futures.cause(failure));
    return false;
  }
}
