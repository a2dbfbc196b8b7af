package dev.ferrule.gateway.internal;

import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.fleet.internal.AlarmChange;
import dev.ferrule.fleet.internal.Difference;
import dev.ferrule.fleet.internal.Fleet;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.fleet.internal.FleetListener;
import dev.ferrule.fleet.internal.QueuedListener;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.fleet.internal.WriteService;
import dev.ferrule.gateway.internal.web.Backend;
import dev.ferrule.gateway.internal.web.HttpConfig;
import dev.ferrule.gateway.internal.web.Reload;
import dev.ferrule.gateway.internal.web.WebServer;
import dev.ferrule.history.internal.History;
import dev.ferrule.history.internal.HistoryConfig;
import dev.ferrule.output.internal.OutputStatus;
import dev.ferrule.output.internal.SharedServices;
import dev.ferrule.text.InvalidFileException;
import dev.ferrule.text.SourceFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * A running gateway: a fleet polled into a history, the outputs that draw on both, and the HTTP
 * API.
 */
public final class Gateway implements Backend, AutoCloseable {
  private final Supplier<SourceFile> file;
  private final Settings settings;
  private final Logger log;
  private final Loop loop;
  private final Fleet fleet;
  private final WriteService writes;
  private final History history;
  private final AlarmHistory alarmHistory;
  private final RunningOutputs outputs;
  private final @Nullable Path dataFolder;
  private @Nullable WebServer web;
  private boolean closed;

  private Gateway(
      Supplier<SourceFile> file,
      Settings settings,
      HistoryConfig storage,
      Network network,
      Logger target) {
    this.file = file;
    this.settings = settings;
    this.log = new PrefixedLogger(target, "");
    this.loop = network.nextLoop();
    this.dataFolder = storage.folder();
    this.history = History.open(storage, loop, new PrefixedLogger(target, "history: "));
    Optional<Path> data = Optional.ofNullable(dataFolder);
    this.alarmHistory = new AlarmHistory(data, loop, new PrefixedLogger(target, "alarm history: "));
    this.fleet = new Fleet(network, alarmHistory::lastChange);
    this.writes = new WriteService(loop, log);
    this.outputs =
        new RunningOutputs(
            new SharedServices(fleet, writes, history, alarmHistory::open, network, data), target);
    fleet.listen(
        new FleetListener() {
          @Override
          public void readings(String device, List<Reading> readings) {
            history.add(device, readings);
          }

          @Override
          public void removed(FleetDevice device) {
            history.removed(device.name());
          }

          @Override
          public void alarmChanged(AlarmChange change) {
            alarmHistory.add(change);
          }
        });
    fleet.listen(QueuedListener.ofChanges(new FleetLog(fleet, log), loop, log));
  }

  /**
   * Checks the whole file, then opens the history, the outputs and the HTTP server. No device is
   * contacted before {@link #start}.
   *
   * @param file reads the file, now and at each reload
   * @param log gets a line for each write, and for each change in the health of a device or output
   * @throws InvalidFileException with all of the file's mistakes
   * @throws UsageException if a port or the data folder cannot be had
   */
  public static Gateway open(
      Supplier<SourceFile> file, Settings settings, Network network, Logger log) {
    GatewayPlan plan = GatewayPlan.check(file.get(), settings);
    Gateway gateway = new Gateway(file, settings, plan.history(), network, log);
    try {
      gateway.assemble(plan);
      return gateway;
    } catch (RuntimeException e) {
      gateway.close();
      throw e;
    }
  }

  /** Starts polling. */
  public Gateway start() {
    fleet.start();
    return this;
  }

  @Override
  public synchronized Reload reload() {
    if (closed) {
      throw new UsageException("The gateway is stopping.");
    }
    GatewayPlan plan = checkAgain();
    if (!plan.fleet().alarms().isEmpty()) {
      // Opening it may fail, and a failed reload must change nothing, so this comes first.
      alarmHistory.open();
    }
    history.reconfigure(plan.history());
    if (web != null) {
      web.reconfigure(plan.http().orElseThrow());
    }
    // Outputs first, so that a new one misses nothing of a new device.
    Difference outputChanges = applyOutputs(plan);
    Reload reload = new Reload(fleet.apply(plan.fleet()), outputChanges, outputs.failures());
    log.info("reloaded: {}.", reload);
    reload.failures().forEach(failure -> log.error("{} Then reload.", failure));
    return reload;
  }

  @Override
  public Fleet fleet() {
    return fleet;
  }

  @Override
  public WriteService writes() {
    return writes;
  }

  @Override
  public History history() {
    return history;
  }

  @Override
  public Optional<History.Status> alarmHistory() {
    return alarmHistory.ifOpen().map(History::status);
  }

  @Override
  public Map<String, OutputStatus> outputs() {
    return outputs.statuses();
  }

  /** The web page's address, if there is one. */
  public synchronized Optional<String> address() {
    return Optional.ofNullable(web).map(WebServer::address);
  }

  /** Stops polling, stores what is waiting, and gives the outputs a moment to send the rest. */
  @Override
  public void close() {
    WebServer server;
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      server = web;
    }
    CompletableFuture<Void> answered = writes.stop();
    fleet.close();
    loop.await(answered);
    history.flush();
    alarmHistory.ifOpen().ifPresent(History::flush);
    outputs.close();
    if (server != null) {
      server.close();
    }
    alarmHistory.close();
    history.close();
  }

  private synchronized void assemble(GatewayPlan plan) {
    fleet.apply(plan.fleet());
    web = plan.http().map(http -> new WebServer(http, this, loop, log)).orElse(null);
    applyOutputs(plan);
    if (!outputs.failures().isEmpty()) {
      throw new UsageException(String.join(" ", outputs.failures()));
    }
  }

  private Difference applyOutputs(GatewayPlan plan) {
    Difference changes = outputs.apply(plan.outputs());
    history.holdFor(plan.outputs().keySet());
    alarmHistory.ifOpen().ifPresent(open -> open.holdFor(plan.outputs().keySet()));
    return changes;
  }

  private GatewayPlan checkAgain() {
    try {
      SourceFile source = file.get();
      GatewayPlan plan = GatewayPlan.check(source, settings);
      if (!Objects.equals(plan.history().folder(), dataFolder)) {
        throw needsRestart(source, "'data'");
      } else if (!canServe(plan.http())) {
        throw needsRestart(source, "the address, the port or the protocol of 'http'");
      }
      return plan;
    } catch (InvalidFileException e) {
      log.error("not reloaded, and nothing has changed:");
      Reload.mistakesOf(e).forEach(mistake -> log.error("{}", mistake));
      throw e;
    }
  }

  /** Whether the HTTP server that runs, or the lack of one, suits these settings. */
  private boolean canServe(Optional<HttpConfig> http) {
    if (web == null) {
      return http.isEmpty();
    }
    return http.isPresent() && web.canTake(http.get());
  }

  private static InvalidFileException needsRestart(SourceFile source, String what) {
    return new InvalidFileException(
        source.name()
            + ": a reload cannot change "
            + what
            + ". Undo that, or restart the gateway.");
  }
}
