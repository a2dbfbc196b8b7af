package dev.ferrule.modbus.internal.client;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Statistics;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.link.Timing;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.modbus.ModbusException;
import dev.ferrule.modbus.internal.Quirks;
import dev.ferrule.modbus.internal.Requests;
import dev.ferrule.modbus.internal.SerialFraming;
import dev.ferrule.modbus.internal.Transport;
import dev.ferrule.modbus.internal.frames.Pdu;
import dev.ferrule.modbus.internal.frames.ReadReply;
import dev.ferrule.modbus.internal.frames.ReadWriteRequest;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.DeviceSettings;
import dev.ferrule.schema.internal.read.Port;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntFunction;

/** One unit on a link, and the requests that can be made of it. Use it on its loop. */
public final class Unit implements Port {
  private final int id;
  private final Quirks quirks;
  private final ModbusProtocol protocol;
  private final Station<Query, Pdu> station;

  private final IntFunction<Unit> otherUnits;

  private Unit(
      int id,
      Quirks quirks,
      ModbusProtocol protocol,
      Station<Query, Pdu> station,
      IntFunction<Unit> otherUnits) {
    this.otherUnits = otherUnits;
    this.quirks = quirks;
    this.id = id;
    this.protocol = protocol;
    this.station = station;
  }

  static Unit open(Setup setup, int id, Timing timing, DeviceSettings device) {
    DeviceUri uri = setup.uri();
    Transport transport = Transport.of(uri.scheme());
    Quirks quirks = Quirks.in(uri, device);
    ModbusProtocol protocol = ModbusProtocol.of(transport, uri, quirks);
    if (uri.text("guard").isPresent() && protocol instanceof ModbusProtocol.Tcp) {
      throw uri.invalid("guard", "It goes with RTU, ASCII or transaction-id=ignore.");
    }
    Timing guarded =
        protocol instanceof ModbusProtocol.Serial
            ? timing.withGuard(uri.duration("guard").orElse(timing.timeout()))
            : timing;
    return new Unit(
        id,
        quirks,
        protocol,
        setup.station(transport.clientEndpoint(uri), protocol, Query.address(id), guarded),
        other -> open(setup, other, timing, device));
  }

  /** Opens another unit on the same link, with the same settings. */
  public Unit openOtherUnit(int otherId) {
    return otherUnits.apply(otherId);
  }

  public static int idIn(DeviceUri uri) {
    return uri.integer("unit", 0, 255).orElse(1);
  }

  public Loop loop() {
    return station.loop();
  }

  /** Functions 1 to 4: gives the reply's data bytes. */
  public CompletableFuture<byte[]> read(int function, int address, int count) {
    return read(Requests.read(function, address, count))
        .thenApply(reply -> ((ReadReply) reply).data());
  }

  @Override
  public CompletableFuture<byte[]> read(AddressRange range) {
    return read(Requests.read(range)).thenApply(reply -> ((ReadReply) reply).data());
  }

  @Override
  public CompletableFuture<byte[]> probe(AddressRange range) {
    requireNotBroadcast();
    Pdu request = Requests.read(range);
    // Queued as a write, so that it is sent even while the link backs off from a silent unit.
    return station
        .readForWrite(query(request))
        .thenApply(reply -> ((ReadReply) reply).data())
        .exceptionallyCompose(failure -> failedFuture(asReadFailure(failure)));
  }

  /** Takes off the {@code WriteException} that the link puts round the failure of such a read. */
  private static Throwable asReadFailure(Throwable failure) {
    return Futures.cause(failure).getCause() instanceof DeviceException read ? read : failure;
  }

  public CompletableFuture<Pdu> read(Pdu request) {
    requireNotBroadcast();
    return station.read(query(request));
  }

  public CompletableFuture<Pdu> write(Pdu request) {
    if (request instanceof ReadWriteRequest) {
      requireNotBroadcast();
    }
    return station.write(query(request));
  }

  /** Reads, and sends the write made from the reply's data before any other request. */
  CompletableFuture<Pdu> readThenWrite(Pdu read, Function<byte[], Pdu> write) {
    requireNotBroadcast();
    return station.readThenWrite(
        query(read), reply -> query(write.apply(((ReadReply) reply).data())));
  }

  /** Refuses a request that needs a reply if this unit is the broadcast address. */
  void requireNotBroadcast() {
    if (id == SerialFraming.BROADCAST && quirks.broadcasts()) {
      throw new UsageException(
          "Unit 0 is a broadcast here, which nobody answers. To read, give the device's own unit id or, if it answers as 0, broadcast=false.");
    }
  }

  byte[] preview(Pdu request) {
    return protocol.preview(query(request));
  }

  @Override
  public boolean mayBeHole(DeviceException failure) {
    return failure instanceof ModbusException refusal
        && refusal.code() >= ModbusException.ILLEGAL_FUNCTION
        && refusal.code() <= ModbusException.ILLEGAL_VALUE;
  }

  @Override
  public long connection() {
    return station.epoch();
  }

  @Override
  public Instant now() {
    return loop().now();
  }

  @Override
  public long nanoTime() {
    return loop().nanoTime();
  }

  Station<?, ?> station() {
    return station;
  }

  private Query query(Pdu request) {
    return new Query(id, request, quirks);
  }

  Statistics statistics() {
    return station.statistics();
  }

  public void close() {
    station.close();
  }

  @Override
  public String toString() {
    return station.toString();
  }
}
