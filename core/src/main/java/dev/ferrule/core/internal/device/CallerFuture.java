package dev.ferrule.core.internal.device;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.link.Permit;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * The future that a caller is given, and every stage made from it. It cannot be cancelled once a
 * write has left, and refuses to be waited for on a loop, which would stall that loop for good.
 */
final class CallerFuture<T> extends CompletableFuture<T> implements Loop.Interruptible {
  private final Loop loop;
  private final Permit permit;
  private final boolean isWrite;

  CallerFuture(Loop loop, Permit permit, boolean isWrite) {
    this.loop = loop;
    this.permit = permit;
    this.isWrite = isWrite;
  }

  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    return new CallerFuture<>(loop, permit, isWrite);
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    return isDone()
        ? isCancelled()
        : permit.withdrawIfUnused() && super.cancel(mayInterruptIfRunning);
  }

  @Override
  public T join() {
    requireNoStall();
    return super.join();
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    requireNoStall();
    return super.get();
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    requireNoStall();
    return super.get(timeout, unit);
  }

  @Override
  public DeviceException abandon(DeviceException interruption) {
    boolean sent = permit.withdraw();
    if (!sent && !isWrite) {
      return interruption;
    }
    return new WriteException(sent ? Outcome.UNKNOWN : Outcome.NOT_SENT, interruption);
  }

  private void requireNoStall() {
    if (!isDone()) {
      loop.requireMayBlock();
    }
  }
}
