package dev.ferrule.s7.internal.client;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.s7.S7Exception;
import dev.ferrule.s7.internal.DataType;
import dev.ferrule.s7.internal.ErrorCodes;
import dev.ferrule.s7.internal.Numbers;
import dev.ferrule.s7.internal.Service;
import dev.ferrule.s7.internal.frames.BlockEntry;
import dev.ferrule.s7.internal.frames.BlockListRequest;
import dev.ferrule.s7.internal.frames.BlockType;
import dev.ferrule.s7.internal.frames.Clock;
import dev.ferrule.s7.internal.frames.Content;
import dev.ferrule.s7.internal.frames.Continuation;
import dev.ferrule.s7.internal.frames.ServiceParameter;
import dev.ferrule.s7.internal.frames.SzlRequest;
import dev.ferrule.s7.internal.frames.UserData;
import dev.ferrule.text.internal.Hex;
import java.io.ByteArrayOutputStream;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A CPU's system services: status lists, its block list and its clock. */
public final class Services {
  private static final int MAX_PARTS = 1024;
  private static final int SZL_HEADER = 8;
  private static final int BLOCK_ENTRY = 4;
  private static final int CLOCK_BYTES = 10;

  /**
   * Only this part of a list's id is compared in a reply. The rest selects an extract, and not
   * every CPU repeats it.
   */
  private static final int LIST_NUMBER = 0xFF;

  private final Plc plc;

  public Services(Plc plc) {
    this.plc = plc;
  }

  public CompletableFuture<List<byte[]>> szl(int id, int index) {
    if ((id | index) >>> 16 != 0) {
      throw new UsageException("A status list's id and index go from 0 to 0xFFFF.");
    }
    return ask(Service.READ_SZL, new SzlRequest(id, index)).thenApply(bytes -> records(id, bytes));
  }

  public CompletableFuture<List<Integer>> dataBlocks() {
    return ask(Service.LIST_BLOCKS, new BlockListRequest(BlockType.DB))
        .exceptionallyCompose(Services::emptyIfNoBlocks)
        .thenApply(Services::blockNumbers);
  }

  public CompletableFuture<LocalDateTime> clock() {
    return ask(Service.READ_CLOCK, null)
        .thenApply(
            bytes -> {
              require(bytes.length == CLOCK_BYTES, bytes);
              return (LocalDateTime)
                  DataType.DATE_AND_TIME.decode(Clock.parse(bytes).time(), 0).asTime();
            });
  }

  private CompletableFuture<byte[]> ask(Service service, @Nullable Content content) {
    return collect(new Query.Ask(service.request(), content), new ByteArrayOutputStream(), 1);
  }

  /** Asks for one part of a reply, and then for any that follow it. */
  private CompletableFuture<byte[]> collect(
      Query.Ask query, ByteArrayOutputStream joined, int part) {
    return plc.read(query)
        .thenCompose(reply -> takePart((UserData) requireNonNull(reply.message()), joined, part));
  }

  private CompletableFuture<byte[]> takePart(
      UserData answer, ByteArrayOutputStream joined, int part) {
    Content content = requireNonNull(answer.data()).content();
    if (content != null) {
      joined.writeBytes(content.serialize());
    }
    ServiceParameter parameter = answer.parameter();
    Continuation continuation = parameter.continuation();
    if (continuation == null || continuation.more() == 0) {
      return completedFuture(joined.toByteArray());
    } else if (content == null || part == MAX_PARTS) {
      throw new DeviceException(
          Quality.INVALID,
          "The PLC's reply does not end within " + MAX_PARTS + " parts. Look at it with --trace.");
    }
    ServiceParameter next =
        Service.answering(parameter, parameter.sequence(), new Continuation(0, 0, 0));
    return collect(new Query.Ask(next, null), joined, part + 1);
  }

  private static CompletableFuture<byte[]> emptyIfNoBlocks(Throwable failure) {
    boolean none =
        Futures.cause(failure) instanceof S7Exception refusal
            && refusal.code() == ErrorCodes.NO_BLOCKS;
    return none ? completedFuture(new byte[0]) : failedFuture(failure);
  }

  private static List<Integer> blockNumbers(byte[] bytes) {
    require(bytes.length % BLOCK_ENTRY == 0, bytes);
    return IntStream.range(0, bytes.length / BLOCK_ENTRY)
        .mapToObj(i -> BlockEntry.parse(bytes, i * BLOCK_ENTRY, BLOCK_ENTRY).number())
        .sorted()
        .toList();
  }

  private static List<byte[]> records(int id, byte[] bytes) {
    require(bytes.length >= SZL_HEADER, bytes);
    int length = (int) Numbers.get(bytes, 4, 2);
    int count = (int) Numbers.get(bytes, 6, 2);
    require(
        (bytes[1] & LIST_NUMBER) == (id & LIST_NUMBER)
            && bytes.length - SZL_HEADER == (long) length * count,
        bytes);
    return IntStream.range(0, count)
        .mapToObj(
            i -> Arrays.copyOfRange(bytes, SZL_HEADER + i * length, SZL_HEADER + (i + 1) * length))
        .toList();
  }

  private static void require(boolean sound, byte[] bytes) {
    if (!sound) {
      throw new DeviceException(
          Quality.INVALID,
          "The PLC's reply is incomplete or of another kind: "
              + Hex.excerpt(bytes)
              + ". Try again.");
    }
  }
}
