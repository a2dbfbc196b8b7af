package dev.ferrule.modbus.internal.proxy;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.Outcome;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.modbus.ModbusException;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.ModbusDriver;
import dev.ferrule.modbus.internal.Requests;
import dev.ferrule.modbus.internal.client.SchemaSession;
import dev.ferrule.modbus.internal.client.Unit;
import dev.ferrule.modbus.internal.frames.IdentifyRequest;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.modbus.internal.frames.ReadRequest;
import dev.ferrule.modbus.internal.server.Responder;
import dev.ferrule.modbus.internal.server.Server;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Passes its clients' requests through the device's own link and queue. */
public final class ModbusProxy implements AutoCloseable {
  /**
   * The functions that change nothing: reads of tables, status, events, the server's id, files and
   * queues.
   */
  private static final Set<Integer> READS = Set.of(1, 2, 3, 4, 7, 11, 12, 17, 20, 24);

  private static final Duration WRITE_DEADLINE = Duration.ofSeconds(10);

  /**
   * What clients may do.
   *
   * @param maxAge how old a reply to the same read may be; zero to ask the device each time
   */
  public record Rules(boolean writes, Duration maxAge) {}

  private final Rules rules;
  private final Logger log;
  private final SessionDevice device;
  private final Loop loop;
  private final int ownUnit;
  private final Unit own;
  private final AtomicLong answered = new AtomicLong();
  private final AtomicLong refused = new AtomicLong();
  private final AtomicLong refusedWrites = new AtomicLong();
  private final Simulator server;

  // Only the device's loop touches these.
  private final Map<Integer, Unit> others = new HashMap<>();
  private final RecentReplies recent;

  /**
   * Starts to listen. The device is contacted when a client first asks.
   *
   * @throws UsageException if a URI is wrong, or the port cannot be had
   */
  public ModbusProxy(Setup target, Setup listen, Rules rules, Logger log) {
    this.rules = rules;
    this.log = log;
    SchemaSession session =
        Drivers.with(new ModbusDriver(), requireModbus(target), driver -> driver.open(target));
    device = new SessionDevice(session, target.uri().toString());
    loop = session.loop();
    own = session.unit();
    ownUnit = Unit.idIn(target.uri());
    recent = new RecentReplies(loop, rules.maxAge);
    try {
      server =
          Drivers.embed(
              new ModbusDriver(),
              requireModbus(listen),
              () -> Server.start(listen, this::handle, Server.DEFAULT_MAX_CLIENTS));
    } catch (RuntimeException e) {
      device.close();
      throw e;
    }
  }

  public static boolean isModbus(DeviceUri uri) {
    return new ModbusDriver().schemes().contains(uri.scheme());
  }

  /** Where it listens. */
  public String uri() {
    return server.uri();
  }

  /** How many requests got the device's reply. */
  public long answered() {
    return answered.get();
  }

  /** How many got an exception of the proxy's own. */
  public long refused() {
    return refused.get();
  }

  @Override
  public void close() {
    server.close();
    device.close();
    loop.finish(() -> others.values().forEach(Unit::close));
  }

  private static Setup requireModbus(Setup setup) {
    if (!isModbus(setup.uri())) {
      throw new UsageException("A proxy speaks only Modbus. Give a URI like modbus://HOST:502.");
    }
    return setup;
  }

  private CompletableFuture<byte[]> handle(int addressed, byte[] bytes, String client) {
    // Clients use these for "whoever is at this address". Passed on, 0 would be a broadcast.
    int unit = addressed == 0 || addressed == 0xFF ? ownUnit : addressed;
    int function = bytes[0] & 0xFF;
    if (function == 0 || function >= Functions.FAILED) {
      return refuse(ModbusException.ILLEGAL_FUNCTION);
    }
    Pdu request = Responder.decode(bytes, 0, bytes.length);
    if (!READS.contains(function) && !(request instanceof IdentifyRequest)) {
      return write(unit, request, "%s to unit %s from %s".formatted(hex(bytes), unit, client));
    } else if (function <= Functions.READ_INPUT_REGISTERS && !isWellFormed(request)) {
      return refuse(ModbusException.ILLEGAL_VALUE);
    }
    return passOn(device.submit(() -> read(unit, request)));
  }

  private static boolean isWellFormed(Pdu request) {
    return request instanceof ReadRequest read
        && read.count() >= 1
        && read.count() <= Functions.maxRead(read.function());
  }

  private CompletableFuture<Pdu> read(int unit, Pdu request) {
    // Only reads of tables are cached. Others, such as that of a FIFO queue, may give something new
    // each time.
    return request instanceof ReadRequest
        ? recent.get(unit, request, () -> unit(unit).read(request))
        : unit(unit).read(request);
  }

  private CompletableFuture<byte[]> write(int unit, Pdu request, String what) {
    if (!rules.writes) {
      // A client may try for ever, so only the 1st, 2nd, 4th, 8th... refusal is logged.
      if (Long.bitCount(refusedWrites.incrementAndGet()) == 1) {
        long count = refusedWrites.get();
        loop.offload(() -> log.warn("refused {}: writes are not allowed. {} so far.", what, count));
      }
      return refuse(ModbusException.ILLEGAL_FUNCTION);
    }
    CompletableFuture<Pdu> reply =
        device.submitWrite(
            WRITE_DEADLINE,
            () -> {
              recent.forget();
              return unit(unit).write(request).whenComplete((pdu, failure) -> recent.forget());
            });
    // The client waits for the log, so that a slow disk cannot pile up lines.
    return passOn(
        reply.whenCompleteAsync((pdu, failure) -> logWrite(what, failure), loop::offload));
  }

  private void logWrite(String what, @Nullable Throwable failure) {
    if (failure == null) {
      log.info("write {}: written.", what);
    } else if (Futures.cause(failure) instanceof WriteException failed) {
      log.warn("write {}: {}. {}", what, failed.outcome(), failed.getMessage());
    } else {
      log.warn("write {}: {}", what, Futures.cause(failure).getMessage());
    }
  }

  private Unit unit(int id) {
    return id == ownUnit ? own : others.computeIfAbsent(id, own::openOtherUnit);
  }

  private CompletableFuture<byte[]> passOn(CompletableFuture<Pdu> reply) {
    return reply
        .thenApply(
            pdu -> {
              answered.incrementAndGet();
              return Requests.bytesOf(pdu, pdu);
            })
        .exceptionallyCompose(failure -> exceptionFor(Futures.cause(failure)));
  }

  private CompletableFuture<byte[]> exceptionFor(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof ModbusException fromDevice) {
        answered.incrementAndGet();
        return failedFuture(fromDevice);
      }
    }
    boolean unsent = failure instanceof WriteException write && write.outcome() == Outcome.NOT_SENT;
    return refuse(unsent ? ModbusException.GATEWAY_NO_PATH : ModbusException.GATEWAY_NO_ANSWER);
  }

  private CompletableFuture<byte[]> refuse(int code) {
    refused.incrementAndGet();
    return failedFuture(new ModbusException(code));
  }

  private static String hex(byte[] bytes) {
    return HexFormat.of().withUpperCase().formatHex(bytes);
  }
}
