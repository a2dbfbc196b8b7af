package dev.ferrule.s7.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Statistics;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Station;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.LinkOptions;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.s7.internal.Pdus;
import dev.ferrule.s7.internal.S7Driver;
import java.util.concurrent.CompletableFuture;

/** A CPU at the end of a link, and the PDU size that it was last seen to grant. */
public final class Plc {
  private final Station<Query, Reply> station;
  private int pduSize;
  private boolean granted;

  Plc(Setup setup) {
    DeviceUri uri = setup.uri();
    S7Protocol protocol = S7Protocol.in(uri);
    pduSize = Math.min(Pdus.USUAL_SIZE, protocol.pduSize());
    station =
        setup.station(LinkOptions.tcp(uri, S7Driver.PORT), protocol, "", LinkOptions.timing(uri));
  }

  Loop loop() {
    return station.loop();
  }

  /** Connects first if no size has been granted yet. */
  public CompletableFuture<Integer> grantedSize() {
    return granted ? completedFuture(pduSize) : read(new Query.Terms()).thenApply(Reply::pduSize);
  }

  /** The same, for a write that is about to be sent. */
  CompletableFuture<Integer> grantedSizeForWrite() {
    return granted
        ? completedFuture(pduSize)
        : readForWrite(new Query.Terms()).thenApply(Reply::pduSize);
  }

  /** The PDU size that was granted last; before the first connection, a guess. */
  int pduSize() {
    return pduSize;
  }

  CompletableFuture<Reply> read(Query query) {
    return trackingPduSize(station.read(query));
  }

  CompletableFuture<Reply> readForWrite(Query query) {
    return trackingPduSize(station.readForWrite(query));
  }

  CompletableFuture<Reply> write(Query query) {
    return trackingPduSize(station.write(query));
  }

  Station<?, ?> station() {
    return station;
  }

  Statistics statistics() {
    return station.statistics();
  }

  void close() {
    station.close();
  }

  private CompletableFuture<Reply> trackingPduSize(CompletableFuture<Reply> pending) {
    return pending.whenComplete(
        (reply, failure) -> {
          if (failure == null) {
            note(reply.pduSize());
          } else {
            PduTooSmall.in(failure).ifPresent(oversized -> note(oversized.pduSize));
          }
        });
  }

  private void note(int size) {
    pduSize = size;
    granted = true;
  }
}
