package dev.ferrule.s7.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.s7.internal.Address;
import dev.ferrule.s7.internal.Change;
import dev.ferrule.s7.internal.ErrorCodes;
import dev.ferrule.s7.internal.Extent;
import dev.ferrule.s7.internal.IsoStream;
import dev.ferrule.s7.internal.Pdus;
import dev.ferrule.s7.internal.Shape;
import dev.ferrule.s7.internal.Strings;
import dev.ferrule.s7.internal.frames.ReadValues;
import dev.ferrule.s7.internal.frames.ReturnCode;
import dev.ferrule.s7.internal.frames.WriteResults;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** The write of one variable: a job for each change, or several where the PDU is too small. */
public final class MemoryWrite implements PreparedWrite {
  private final Plc plc;
  private final Address address;
  private final List<Change> changes;
  private final Value readBack;

  MemoryWrite(Plc plc, Address address, List<Change> changes, Value readBack) {
    this.plc = plc;
    this.address = address;
    this.changes = changes;
    this.readBack = readBack;
  }

  public static MemoryWrite ofBytes(Plc plc, Address address, byte[] data) {
    return new MemoryWrite(
        plc,
        address,
        List.of(Change.ofBytes(address.region(), address.offset(), data)),
        new Value.Bytes(data));
  }

  @Override
  public Value value() {
    return readBack;
  }

  @Override
  public List<byte[]> requests() {
    return cut(changes).stream().map(part -> IsoStream.frame(part.job(0))).toList();
  }

  @Override
  public CompletableFuture<?> send() {
    CompletableFuture<List<Change>> ready =
        address.shape().type().isString()
            ? withCapacities(changes.get(0))
            : completedFuture(changes);
    return ready.thenCompose(this::sendOncePduSizeIsKnown);
  }

  /** Until the first connection the PDU size is a low guess, by which nothing should be cut. */
  private CompletableFuture<Boolean> sendOncePduSizeIsKnown(List<Change> whole) {
    if (cut(whole).size() == whole.size()) {
      return sendAll(whole);
    }
    return plc.grantedSizeForWrite().thenCompose(size -> sendAll(whole));
  }

  private List<Change> cut(List<Change> whole) {
    int limit = Pdus.maxWrite(plc.pduSize());
    return whole.stream()
        .flatMap(change -> change.split(limit, address.shape().stride()).stream())
        .toList();
  }

  private CompletableFuture<Boolean> sendAll(List<Change> whole) {
    return PreparedWrite.inParts(cut(whole), this::sendPart).thenApply(sent -> true);
  }

  /**
   * If a reconnect has made the PDU too small, the part was not sent. Cutting it smaller and
   * sending that is thus no repeat.
   */
  private CompletableFuture<Boolean> sendPart(Change part) {
    return plc.write(new Query.Write(part))
        .thenApply(reply -> requireSuccess(reply, part))
        .exceptionallyCompose(
            failure ->
                PduTooSmall.in(failure).isPresent()
                    ? sendAll(List.of(part))
                    : failedFuture(failure));
  }

  private static boolean requireSuccess(Reply reply, Change part) {
    ReturnCode code = ((WriteResults) reply.data()).codes().get(0);
    if (!code.equals(ReturnCode.SUCCESS)) {
      throw new WriteException(Outcome.REFUSED, ErrorCodes.ofItem(code, part.extent()));
    }
    return true;
  }

  /**
   * Reads each string's header first. Only the PLC knows the real capacity, and a longer text would
   * overwrite the next variable.
   */
  private CompletableFuture<List<Change>> withCapacities(Change text) {
    Shape shape = address.shape();
    byte[] encoded = text.data().clone();
    List<Integer> starts =
        IntStream.range(0, shape.elements()).mapToObj(i -> i * shape.stride()).toList();
    return Futures.inOrder(
            starts,
            at -> header(at).thenAccept(header -> Strings.keepCapacity(shape, header, encoded, at)))
        .thenApply(checked -> List.of(Change.ofBytes(address.region(), address.offset(), encoded)));
  }

  private CompletableFuture<byte[]> header(int at) {
    Extent extent =
        new Extent(
            address.region(), address.offset() + at, Strings.headerBytes(address.shape().type()));
    return plc.readForWrite(Query.Read.of(List.of(extent)))
        .thenApply(
            reply -> {
              try {
                return Chunk.bytesIn(((ReadValues) reply.data()).items().get(0), extent);
              } catch (DeviceException e) {
                throw new WriteException(Outcome.NOT_SENT, e);
              }
            });
  }
}
