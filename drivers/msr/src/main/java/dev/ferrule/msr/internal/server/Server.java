package dev.ferrule.msr.internal.server;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Listener;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.io.Tls;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.msr.MsrEvent;
import dev.ferrule.msr.internal.EventTags;
import dev.ferrule.msr.internal.MsrOptions;
import dev.ferrule.msr.internal.frames.Tag;
import dev.ferrule.msr.internal.frames.Times;
import dev.ferrule.msr.internal.server.Directory.Entry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A running server: its clients, and the round that carries the tasks' cycles to them. */
public final class Server {
  private static final int MAX_CLIENTS = 64;
  private static final int MIN_INPUT_LIMIT = 8192;
  private static final int CHARACTERS_PER_NUMBER = 26;
  private static final long ROUND = Duration.ofMillis(5).toNanos();

  private static final long ROUND_WHEN_BEHIND = Duration.ofMillis(1).toNanos();

  /** 6.0.10, which every release of pdserv reports. */
  private static final int PROTOCOL_LEVEL = 0x06000A;

  private static final String FEATURES =
      "pushparameters,binparameters,eventchannels,statistics,pmtime,aic,messages,polite,list,"
          + "history,xsap,group";

  private enum LoginPolicy {
    OPTIONAL,
    MANDATORY
  }

  final MemoryBudget backlogs = new MemoryBudget(64 << 20);
  final MemoryBudget subscriptions = new MemoryBudget(64 << 20);
  final Declarations process;
  final Directory directory;
  final EventLog events = new EventLog(this::broadcast);
  final Optional<Tls> tls;
  final Trace trace;
  final int inputLimit;

  private final Loop loop;
  private final String host;
  private final Optional<StateFile> state;
  private final List<ClientConnection> clients = new ArrayList<>();
  private Timer nextRound = Timer.NONE;

  private Server(Declarations process, Setup setup, Loop loop) {
    this.process = process;
    this.loop = loop;
    this.trace = setup.trace();
    this.host = MsrOptions.endpoint(setup.uri()).host();
    this.tls = MsrOptions.tls(setup.uri()).map(Tls::server);
    this.directory = new Directory(process);
    this.state = StateFile.restore(process);
    // Room for any parameter's whole value, and for a list of all signals.
    int numbers = process.parameters.stream().mapToInt(one -> one.layout.numbers()).max().orElse(0);
    this.inputLimit =
        MIN_INPUT_LIMIT + CHARACTERS_PER_NUMBER * numbers + 8 * directory.signals.entries.size();
  }

  /** Serves {@code process} on {@code loop}, with what the URI adds to it. */
  public static Simulator start(Declarations process, Setup setup, Loop loop) {
    configure(process, setup.uri());
    Server server = new Server(process, setup, loop);
    Task.startAll(process.tasks);
    Listener listener =
        setup.network().listen(MsrOptions.endpoint(setup.uri()), loop, MAX_CLIENTS, server::greet);
    process.started();
    loop.execute(server::round);
    Simulator running =
        setup.simulator(
            listener.endpoint(),
            () -> {
              loop.finish(server::lastRound);
              listener.close();
              server.state.ifPresent(StateFile::save);
            });
    return new ProcessValues(server).on(loop).servedBy(running);
  }

  private static void configure(Declarations process, DeviceUri uri) {
    process.requireOpen();
    MsrOptions.account(uri).ifPresent(account -> process.user(account.user(), account.password()));
    uri.file("state").ifPresent(process::stateFile);
    if (uri.choice("login", LoginPolicy.class).equals(Optional.of(LoginPolicy.MANDATORY))) {
      process.requireLogin();
    }
    if (process.loginRequired && process.passwords.isEmpty()) {
      throw new UsageException("Login is mandatory, but there is no user. Add one.");
    }
  }

  boolean hasUsers() {
    return !process.passwords.isEmpty();
  }

  /** In nanoseconds since 1970. */
  long now() {
    return Times.nanos(loop.now());
  }

  void forget(ClientConnection client) {
    clients.remove(client);
  }

  Tag statistics() {
    Tag reply = new Tag("clients");
    clients.forEach(client -> reply.add(client.statistics()));
    return reply;
  }

  /** Makes the change, or throws a {@link UsageException} if the process refuses it. */
  void apply(Change change) {
    Parameter parameter = change.target().owner();
    if (!parameter.offer(change.bytes())) {
      throw new UsageException("The process does not take this value. Check its limits.");
    }
    // Clients tell writes apart by this time, which shows microseconds.
    parameter.modified = Math.max(now(), parameter.modified + 1000);
    if (parameter.persistent) {
      state.ifPresent(file -> file.changed(loop));
    }
  }

  void announce(Change change, boolean withNotices) {
    List<Entry<Parameter>> all = directory.parameters.entries;
    int root = change.target().root();
    List<Entry<Parameter>> touched =
        all.subList(root, all.size()).stream()
            .takeWhile(entry -> withNotices && entry.root() == root)
            .filter(change::touches)
            .toList();
    clients.forEach(client -> client.parameterChanged(all.get(root), touched));
  }

  void flush() {
    clients.forEach(client -> client.outbox.flush());
  }

  private Receiver greet(Connection connection) {
    ClientConnection client = new ClientConnection(this, connection);
    clients.add(client);
    client.outbox.send(greeting());
    if (process.loginRequired) {
      client.outbox.send(Login.mechanisms());
    }
    client.outbox.flush();
    return client;
  }

  /** PdCom looks for a mandatory login among the features. */
  private Tag greeting() {
    String features =
        FEATURES
            + (hasUsers() ? ",login" : "")
            + (process.loginRequired ? ",login=mandatory" : "")
            + (tls.isPresent() ? ",tls" : "");
    return new Tag("connected")
        .with("name", "MSR")
        .with("host", host)
        .with("app", process.application)
        .with("appversion", process.version)
        .with("version", PROTOCOL_LEVEL)
        .with("features", features)
        .with("endian", "little")
        .withAny("login", process.loginRequired ? "mandatory" : "")
        .with("recievebufsize", inputLimit);
  }

  /**
   * Polls the tasks for new cycles. The control loops do not wake this thread, since that would
   * cost them a system call.
   */
  private void round() {
    boolean behind = false;
    try {
      for (Task task : process.tasks) {
        behind |= drain(task);
      }
      flush();
    } finally {
      nextRound = loop.schedule(behind ? ROUND_WHEN_BEHIND : ROUND, this::round);
    }
  }

  private void lastRound() {
    nextRound.cancel();
    round();
    nextRound.cancel();
  }

  private boolean drain(Task task) {
    record Outlet(Series series, Outbox outbox) {}
    List<Outlet> outlets = new ArrayList<>();
    for (ClientConnection client : clients) {
      client.series(task).forEach(series -> outlets.add(new Outlet(series, client.outbox)));
    }
    return task.ring()
        .drain(
            (cycle, bytes, at) -> {
              events.scan(task, bytes, at);
              for (Outlet outlet : outlets) {
                if (!outlet.outbox.isClosed()) {
                  outlet.series.accept(cycle, bytes, at, outlet.outbox.writer);
                  outlet.outbox.flushIfFull();
                }
              }
            });
  }

  private void broadcast(MsrEvent event) {
    Tag message = EventTags.toTag(event);
    clients.stream()
        .filter(ClientConnection::isListening)
        .forEach(client -> client.outbox.send(message));
  }
}
