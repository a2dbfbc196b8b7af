package dev.ferrule.s7.internal.client;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.plan.Batch;
import dev.ferrule.s7.S7Exception;
import dev.ferrule.s7.internal.Address;
import dev.ferrule.s7.internal.ErrorCodes;
import dev.ferrule.s7.internal.frames.DataItem;
import dev.ferrule.s7.internal.frames.ReadValues;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Reads the bytes of a fixed list of variables. What the CPU refuses is halved until the variables
 * at fault stand alone, and later reads keep them apart for a while.
 *
 * <p>Unlike a {@link Batch}, a job can be refused item by item. So it is the items that are halved,
 * and the halves from all jobs are packed into new jobs together.
 */
public final class MemoryReader {

  private static final int MAX_REPLANS = 3;

  /** What came for one variable. */
  public static final class Contents {
    private final byte[] bytes;
    private @Nullable DeviceException failure;
    Instant time = Instant.EPOCH;

    private Contents(int length) {
      bytes = new byte[length];
    }

    /** Throws {@link DeviceException} unless every part was read. */
    public byte[] bytes() {
      if (failure != null) {
        throw failure;
      }
      return bytes;
    }
  }

  /**
   * The jobs for one PDU size.
   *
   * @param refused how many chunks the CPU refused when it was made. If fewer fail later, the CPU
   *     has changed, and the plan is made afresh
   */
  private record Plan(int pduSize, List<ReadJob> jobs, int refused, long expiresAt) {}

  private final Plc plc;
  private final List<Address> variables;
  private @Nullable Plan plan;

  public MemoryReader(Plc plc, List<Address> variables) {
    this.plc = plc;
    this.variables = variables;
  }

  /** Gives the contents in the order of the variables. */
  public CompletableFuture<List<Contents>> read() {
    return variables.isEmpty() ? completedFuture(List.of()) : read(MAX_REPLANS);
  }

  private CompletableFuture<List<Contents>> read(int replans) {
    return plc.grantedSize().thenCompose(pduSize -> read(planFor(pduSize), replans));
  }

  /** Starts over with a new plan if a reconnect has made the PDU smaller meanwhile. */
  private CompletableFuture<List<Contents>> read(Plan current, int replans) {
    Pass pass = new Pass(current);
    return pass.run(current.jobs())
        .thenCompose(
            done ->
                pass.pduShrank && replans > 0 ? read(replans - 1) : completedFuture(pass.finish()));
  }

  private Plan planFor(int pduSize) {
    if (plan == null || plan.pduSize() != pduSize || plc.loop().nanoTime() > plan.expiresAt()) {
      plan = new Plan(pduSize, ReadJob.plan(variables, pduSize), 0, Long.MAX_VALUE);
    }
    return plan;
  }

  /**
   * One read of all the variables, in rounds. Each round asks for the halves of the chunks that
   * were refused in the last.
   */
  private final class Pass {
    final Plan used;
    final List<Contents> contents =
        variables.stream().map(variable -> new Contents(variable.extent().length())).toList();
    final List<Chunk> settled = new ArrayList<>();
    final List<Chunk> halved = new ArrayList<>();
    int refused;
    boolean anyHalved;
    boolean pduShrank;

    Pass(Plan used) {
      this.used = used;
    }

    CompletableFuture<Boolean> run(List<ReadJob> jobs) {
      return fetchAll(jobs).thenCompose(done -> runHalves());
    }

    private CompletableFuture<Boolean> runHalves() {
      if (halved.isEmpty()) {
        return completedFuture(true);
      }
      List<ReadJob> next = ReadJob.pack(halved, used.pduSize());
      halved.clear();
      anyHalved = true;
      return run(next);
    }

    List<Contents> finish() {
      if (anyHalved) {
        plan =
            new Plan(
                used.pduSize(),
                ReadJob.pack(settled, used.pduSize()),
                refused,
                plc.loop().nanoTime() + Batch.STAYS_HALVED.toNanos());
      } else if (refused < used.refused()) {
        plan = null;
      }
      return contents;
    }

    private CompletableFuture<Boolean> fetchAll(List<ReadJob> jobs) {
      return Futures.all(jobs.stream().map(this::fetch).toList()).thenApply(all -> true);
    }

    private CompletableFuture<Boolean> fetch(ReadJob job) {
      return plc.read(job.query())
          .thenApply(reply -> take(job, ((ReadValues) reply.data()).items()))
          .exceptionallyCompose(failure -> failed(job, Futures.deviceFailure(failure)));
    }

    private boolean take(ReadJob job, List<DataItem> items) {
      Instant now = plc.loop().now();
      for (int i = 0; i < items.size(); i++) {
        Chunk chunk = job.chunks().get(i);
        try {
          store(chunk, Chunk.bytesIn(items.get(i), chunk.extent()), now);
        } catch (DeviceException e) {
          refuse(chunk, e);
        }
      }
      return true;
    }

    private void store(Chunk chunk, byte[] data, Instant now) {
      settled.add(chunk);
      for (Chunk.Piece piece : chunk.pieces()) {
        Contents target = contents.get(piece.variable());
        int start = piece.extent().start();
        System.arraycopy(
            data,
            start - chunk.extent().start(),
            target.bytes,
            start - variables.get(piece.variable()).offset(),
            piece.extent().length());
        target.time = now;
      }
    }

    /** Small controllers refuse a whole job for one bad item. */
    private CompletableFuture<Boolean> failed(ReadJob job, DeviceException failure) {
      pduShrank |= failure instanceof PduTooSmall;
      if (!(failure instanceof S7Exception refusal)
          || refusal.code() == ErrorCodes.NOT_AVAILABLE
          || ErrorCodes.meansBusy(refusal.code())) {
        job.chunks().forEach(chunk -> fail(chunk, failure));
      } else if (job.chunks().size() > 1) {
        return fetchAll(job.halves());
      } else {
        refuse(job.chunks().get(0), failure);
      }
      return completedFuture(true);
    }

    private void refuse(Chunk chunk, DeviceException failure) {
      if (chunk.isMerged()) {
        halved.addAll(chunk.halves());
      } else {
        refused++;
        fail(chunk, failure);
      }
    }

    private void fail(Chunk chunk, DeviceException failure) {
      settled.add(chunk);
      for (Chunk.Piece piece : chunk.pieces()) {
        Contents target = contents.get(piece.variable());
        target.failure = requireNonNullElse(target.failure, failure);
        target.time = plc.loop().now();
      }
    }
  }
}
