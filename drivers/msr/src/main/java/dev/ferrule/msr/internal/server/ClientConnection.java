package dev.ferrule.msr.internal.server;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.msr.internal.frames.CommandReader;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.Times;
import dev.ferrule.msr.internal.server.Directory.Entry;
import dev.ferrule.text.internal.Texts;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One client as the server sees it: runs its commands in order, and tells it what happens. */
final class ClientConnection implements Receiver {
  private static final int MAX_NAME_LENGTH = 256;
  private static final int UNKNOWN_COMMAND = 1000;
  private static final Set<String> ALWAYS_ALLOWED =
      Set.of("ping", "echo", "remote_host", "starttls");

  final Outbox outbox;

  private final Server server;
  private final Connection connection;
  private final CommandReader reader;
  private final Queries queries;
  private final Streams streams;
  private final Login login;
  private final long connectedAt;
  private final BitSet monitored = new BitSet();
  private boolean monitorsAll;
  private String name = "";
  private String application = "unknown";
  private boolean wantsAccess;
  private boolean polite;
  private boolean encrypted;
  private long bytesRead;
  private int bytesLeftOver;

  /** A {@code starttls} whose line has yet to end. */
  private @Nullable Tag tlsRequest;

  /**
   * The notices that a command causes. They are sent after its ack, so that they do not come
   * between the reply and the ack.
   */
  private Runnable afterAck = () -> {};

  ClientConnection(Server server, Connection connection) {
    this.server = server;
    this.connection = connection;
    this.outbox = new Outbox(connection, server.backlogs, server.trace);
    this.reader = new CommandReader(server.inputLimit);
    this.queries = new Queries(server.directory);
    this.streams = new Streams(server.directory, server.subscriptions);
    this.login = new Login(server.process.passwords);
    this.connectedAt = server.now();
  }

  @Override
  public void received(Inbox inbox) {
    bytesRead += inbox.size() - bytesLeftOver;
    outbox.flush();
    while (tlsRequest == null && outbox.hasRoom()) {
      Tag command = reader.next(inbox);
      if (command == null) {
        break;
      }
      run(command);
    }
    if (tlsRequest != null && inbox.indexOf('\n', 0) >= 0) {
      // Anything after it came in the clear, and must not pass for encrypted.
      inbox.skip(inbox.size());
      startTls(tlsRequest);
    }
    bytesLeftOver = inbox.size();
    server.flush();
    if (reader.isOverLimit()) {
      outbox.close();
    }
  }

  @Override
  public boolean isWithinMessage(Inbox inbox) {
    return outbox.hasRoom() && inbox.indexOf('<', 0) >= 0;
  }

  @Override
  public void closed(String reason) {
    outbox.close();
    streams.clear();
    server.forget(this);
  }

  @Override
  public int inboxLimit() {
    return server.inputLimit;
  }

  /** Whether it may be sent what it did not just ask for. */
  boolean isListening() {
    return !polite && !lacksTls() && !lacksLogin() && !outbox.isClosed();
  }

  List<Series> series(Task task) {
    return isListening() ? streams.of(task) : List.of();
  }

  /** Tells of a write to {@code root}; {@code announced} are the variables to send a notice for. */
  void parameterChanged(Entry<Parameter> root, List<Entry<Parameter>> announced) {
    announced.forEach(this::announce);
    if (isListening() && (monitorsAll || monitored.get(root.index()))) {
      outbox.send(queries.monitored(root));
    }
  }

  Tag statistics() {
    return new Tag("client")
        .with("name", name.isEmpty() ? connection.peer() : name + " (" + connection.peer() + ")")
        .with("apname", application)
        .with("countin", bytesRead)
        .with("countout", outbox.bytesSent())
        .with("connectedtime", Times.format(connectedAt));
  }

  private void run(Tag command) {
    if (server.trace.isOn()) {
      server.trace.note("< " + command);
    }
    if (command.is("starttls") && lacksTls()) {
      tlsRequest = command;
      return;
    }
    boolean open = ALWAYS_ALLOWED.contains(command.name());
    if (!open && lacksTls()) {
      warn(command, "TLS is required. Send starttls first.");
    } else if (!open && !command.is("auth") && lacksLogin()) {
      warn(command, "Login is required. Send auth first.");
    } else {
      dispatch(command, answer -> reply(command, answer));
    }
    acknowledge(command);
    afterAck.run();
    afterAck = () -> {};
  }

  private void dispatch(Tag command, Consumer<Tag> reply) {
    Consumer<Listing> list = listing -> reply(command, listing);
    switch (command.name()) {
      case "ping" -> reply.accept(new Tag("ping").with("time", Times.format(server.now())));
      case "echo" -> {}
      case "read_parameter", "rp" -> queries.readParameter(command).ifPresent(list);
      case "read_kanaele", "rk", "rc" -> queries.readChannel(command).ifPresent(list);
      case "read_param_values", "rpv" -> reply.accept(queries.readValues());
      case "list" -> queries.list(command).ifPresent(list);
      case "write_parameter", "wp" -> write(command);
      case "remote_host" -> introduce(command);
      case "read_statistics", "read_statics", "rs" -> reply.accept(server.statistics());
      case "message_history" -> server.events.answer(command).ifPresent(reply);
      case "xsad" -> streams.subscribe(command, text -> warn(command, text));
      case "xsod" -> streams.unsubscribe(command);
      case "xsap" -> monitor(command, true);
      case "xsop" -> monitor(command, false);
      case "auth" -> authenticate(command);
      default -> unknown(command);
    }
  }

  private void write(Tag command) {
    if (!wantsAccess || (server.hasUsers() && !login.isLoggedIn())) {
      reply(command, new Tag("warn").with("text", "No write access"));
      return;
    }
    Directory.Table<Parameter> parameters = server.directory.parameters;
    Optional<Entry<Parameter>> target =
        command.has("index") || !command.has("name")
            ? parameters.at(command.number("index"))
            : parameters.named(command.text("name"));
    try {
      target
          .flatMap(entry -> Change.of(entry, command))
          .ifPresent(
              change -> {
                server.apply(change);
                afterAck = () -> server.announce(change, !command.flag("aic"));
              });
    } catch (UsageException e) {
      warn(command, String.valueOf(e.getMessage()));
      // Announced although refused, so that a panel which already shows the new value reads the old
      // one again.
      afterAck = () -> target.ifPresent(this::announce);
    }
  }

  private void announce(Entry<Parameter> entry) {
    if (isListening()) {
      outbox.send(new Tag("pu").with("index", entry.index()));
    }
  }

  private void introduce(Tag command) {
    if (command.has("name")) {
      name = Texts.clip(command.text("name"), MAX_NAME_LENGTH);
    }
    if (command.has("applicationname")) {
      application = Texts.clip(command.text("applicationname"), MAX_NAME_LENGTH);
    }
    if (command.has("access")) {
      wantsAccess = command.flag("access") || command.text("access").equalsIgnoreCase("allow");
    }
    if (command.has("polite") && command.flag("polite") != polite) {
      polite = !polite;
      streams.restart();
    }
  }

  private void monitor(Tag command, boolean wanted) {
    if (command.has("monitor") && command.flag("monitor") == wanted) {
      monitorsAll = wanted;
    }
    for (int index : command.indices("parameters")) {
      server.directory.parameters.at(index).ifPresent(entry -> monitored.set(entry.root(), wanted));
    }
  }

  private void authenticate(Tag command) {
    if (!server.hasUsers()) {
      unknown(command);
      return;
    }
    login.answer(command).ifPresent(answer -> reply(command, answer));
    if (lacksLogin()) {
      streams.clear();
    }
    if (login.hasFailedTooOften()) {
      afterAck =
          () -> {
            outbox.flush();
            outbox.close();
          };
    }
  }

  private void startTls(Tag command) {
    reply(command, new Tag("tls"));
    outbox.flush();
    connection.startTls(server.tls.orElseThrow());
    encrypted = true;
    tlsRequest = null;
    acknowledge(command);
  }

  private boolean lacksTls() {
    return server.tls.isPresent() && !encrypted;
  }

  private boolean lacksLogin() {
    return server.process.loginRequired && !login.isLoggedIn();
  }

  private void unknown(Tag command) {
    Tag warning = new Tag("warn").with("num", UNKNOWN_COMMAND).with("text", "unknown command");
    reply(command, warning.with("command", command.name()));
  }

  private void warn(Tag command, String text) {
    reply(command, new Tag("warn").with("command", command.name()).with("text", text));
  }

  private void reply(Tag command, Tag answer) {
    outbox.send(answer.withAny("id", command.text("id")));
  }

  private void reply(Tag command, Listing listing) {
    listing.head().withAny("id", command.text("id"));
    outbox.send(listing);
  }

  private void acknowledge(Tag command) {
    String id = command.text("id");
    if (!id.isEmpty()) {
      outbox.send(new Tag("ack").with("id", id).with("time", Times.format(server.now())));
    }
  }
}
