package dev.ferrule.msr.internal.server;

import dev.ferrule.core.Simulator;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.msr.MsrTask;
import dev.ferrule.msr.internal.frames.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Runs a device file's tasks on the server's own loop, giving each cycle its ideal time. */
public final class Simulation {
  private static final long TICK = Duration.ofMillis(5).toNanos();

  /** The most that one tick makes up for, so that clients are served in between. */
  private static final int MAX_CYCLES_PER_TICK = 1000;

  /** Further behind than this, as after a suspend, a task skips to the present. */
  private static final int MAX_SECONDS_BEHIND = 30;

  /** A task and what moves its signals and events. */
  static final class Cycles {
    final MsrTask task;
    final List<Wave> waves = new ArrayList<>();
    final List<Runnable> triggers = new ArrayList<>();

    private final double rate;
    private long next;

    Cycles(MsrTask task, double rate) {
      this.task = task;
      this.rate = rate;
    }

    private void catchUp(long epochNanos, long elapsedNanos) {
      long due = (long) ((double) elapsedNanos / 1e9 * rate);
      if ((double) (due - next) > MAX_SECONDS_BEHIND * rate) {
        next = due;
      }
      for (long last = Math.min(due, next + MAX_CYCLES_PER_TICK); next <= last; next++) {
        waves.forEach(wave -> wave.step(next, rate));
        triggers.forEach(Runnable::run);
        task.publish(epochNanos + Math.round((double) next * (1e9 / rate)));
      }
    }
  }

  final Declarations process = new Declarations();
  final List<Cycles> tasks = new ArrayList<>();

  private Timer nextTick = Timer.NONE;

  Simulation() {}

  public Simulator start(Setup setup) {
    Loop loop = setup.network().nextLoop();
    Simulator server = Server.start(process, setup, loop);
    loop.finish(() -> tick(loop, Times.nanos(loop.now()), loop.nanoTime()));
    return new Simulator() {
      @Override
      public String uri() {
        return server.uri();
      }

      @Override
      public Value get(String point) {
        return server.get(point);
      }

      @Override
      public void set(String point, Object value) {
        server.set(point, value);
      }

      @Override
      public void close() {
        loop.finish(() -> nextTick.cancel());
        server.close();
      }
    };
  }

  private void tick(Loop loop, long epochNanos, long startedAt) {
    nextTick = loop.schedule(TICK, () -> tick(loop, epochNanos, startedAt));
    tasks.forEach(task -> task.catchUp(epochNanos, loop.nanoTime() - startedAt));
  }
}
