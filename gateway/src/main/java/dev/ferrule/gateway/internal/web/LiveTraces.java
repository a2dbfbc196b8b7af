package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.Subscription;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.value.Durations;
import dev.ferrule.fleet.internal.FleetDevice;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The frames of devices that somebody is looking at. A trace ends by itself when nobody asks. */
final class LiveTraces {
  private static final int MAX_DEVICES = 16;
  private static final int MAX_LINES = 1000;
  private static final int MAX_LINE_LENGTH = 2000;
  private static final Duration LEASE = Duration.ofSeconds(30);

  /** A frame. The numbers rise through all traces of the gateway. */
  record Line(long number, Instant time, String text) {}

  /**
   * Some of a trace.
   *
   * @param dropped how many lines before these had to give way to newer ones
   * @param next what to ask for further lines with
   */
  record Excerpt(List<Line> lines, long dropped, long next) {}

  private final Loop loop;
  private final Map<FleetDevice, Capture> captures = new HashMap<>();

  /**
   * Each new trace starts its line numbers at the next multiple of this, so a client that still
   * holds a number of an older trace misses no line.
   */
  private long nextStart;

  LiveTraces(Loop loop) {
    this.loop = loop;
  }

  /**
   * Listens for {@code time}, and gives what came after the line {@code after}, or else meanwhile.
   */
  Excerpt listen(FleetDevice device, Optional<Long> after, Duration time) {
    Capture capture = capture(device);
    long last = after.orElseGet(capture::lastNumber);
    loop.await(loop.after(time));
    return capture.after(last);
  }

  private synchronized Capture capture(FleetDevice device) {
    Capture capture = captures.get(device);
    if (capture == null) {
      if (captures.size() == MAX_DEVICES) {
        throw new HttpError(
            503,
            "Not carried out: %s devices are being traced. Try again in %s."
                .formatted(MAX_DEVICES, Durations.format(LEASE)));
      }
      capture = new Capture(device, nextStart);
      nextStart += 1_000_000_000;
      captures.put(device, capture);
    }
    capture.expiry.cancel();
    capture.expiry = loop.schedule(LEASE.toNanos(), () -> loop.offload(() -> end(device)));
    return capture;
  }

  private synchronized void end(FleetDevice device) {
    Optional.ofNullable(captures.remove(device)).ifPresent(capture -> capture.subscription.close());
  }

  private final class Capture {
    private final Deque<Line> lines = new ArrayDeque<>();
    private final long start;
    private final Subscription subscription;
    private long last;
    private long skippedBefore;
    private Timer expiry = Timer.NONE;

    Capture(FleetDevice device, long start) {
      this.start = start;
      this.last = start;
      this.subscription = device.trace(this::add);
    }

    synchronized long lastNumber() {
      return last;
    }

    synchronized Excerpt after(long number) {
      // A number from before a restart may be higher than any so far.
      long from = number < start || number > last ? start : number;
      List<Line> later = lines.stream().filter(line -> line.number > from).toList();
      long skipped = subscription.skipped() - skippedBefore;
      skippedBefore += skipped;
      return new Excerpt(later, last - from - later.size() + skipped, last);
    }

    private synchronized void add(String text) {
      if (lines.size() == MAX_LINES) {
        lines.removeFirst();
      }
      lines.addLast(new Line(++last, loop.now(), Texts.clip(text, MAX_LINE_LENGTH)));
    }
  }
}
