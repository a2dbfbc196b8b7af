package dev.ferrule.fleet.internal;

import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.fleet.internal.DeviceConfig.KeepAlive;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a device's watchdog at a fixed rate. A write that cannot leave within its period is given
 * up, so that none pile up behind an outage. On the device's loop.
 */
final class KeepAliveWriter {
  private final SessionDevice device;
  private final Loop loop;
  private final KeepAlive config;
  private final Runnable troubleChanged;
  private Timer timer = Timer.NONE;
  private long due;
  private int turn;
  private long missed;
  private boolean writing;
  private boolean stopped;
  private String trouble = "";

  KeepAliveWriter(SessionDevice device, KeepAlive config, Runnable troubleChanged) {
    this.device = device;
    this.loop = device.session().loop();
    this.config = config;
    this.troubleChanged = troubleChanged;
  }

  void start() {
    due = loop.nanoTime();
    tick();
  }

  void stop() {
    stopped = true;
    timer.cancel();
  }

  long missed() {
    return missed;
  }

  /** Why the last write failed; empty if it did not. */
  String trouble() {
    return trouble;
  }

  private void tick() {
    long now = loop.nanoTime();
    long period = config.every().toNanos();
    long late = Math.max(0, now - due) / period;
    due += (late + 1) * period;
    timer = loop.schedule(due - now, this::tick);
    missed += late + (writing ? 1 : 0);
    if (!writing) {
      writing = true;
      Value value = Value.of(config.values().get(turn));
      device
          .pointAsync(config.point())
          .thenCompose(
              point ->
                  device.writeAsync(
                      List.of(new Write(point, value)),
                      WriteOptions.DEFAULT,
                      Duration.ofNanos(now + period - loop.nanoTime())))
          .thenApply(results -> results.get(0).orThrow())
          .whenComplete((result, failure) -> loop.execute(() -> ended(failure)));
    }
  }

  private void ended(@Nullable Throwable failure) {
    writing = false;
    if (failure == null) {
      // Move to the next value only after a success. Otherwise a watchdog that waits for a change
      // could get the same value twice.
      turn = (turn + 1) % config.values().size();
      trouble = "";
    } else {
      missed++;
      trouble =
          "The keep-alive of "
              + Texts.quote(config.point())
              + " failed: "
              + DevicePoller.asFailure(failure).getMessage();
    }
    if (!stopped) {
      troubleChanged.run();
    }
  }
}
