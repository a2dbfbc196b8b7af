package dev.ferrule.fleet.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Point;
import dev.ferrule.core.Value;
import dev.ferrule.core.Write;
import dev.ferrule.core.WriteOptions;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.value.Footprint;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.text.internal.Texts;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * The one way from a request to a write: allowed only if listed, never late, and logged whatever
 * becomes of it. Writes wait for their line in the link's queue. Each device has one there at a
 * time, so that its writes keep their order and the devices of a line take turns.
 */
public final class WriteService {
  /**
   * A write that has waited this long is not sent: whoever asked has given up, and would be
   * surprised by its effect.
   */
  public static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

  private static final int MAX_FOR_A_DEVICE = 64;
  private static final int MAX_BYTES = 16 << 20;

  /** About what a request takes in memory besides its name and value. */
  private static final long REQUEST_BYTES = 512;

  private static final String STOPPING = "The gateway is stopping.";

  private record Request(
      FleetDevice device,
      String point,
      Value value,
      @Nullable String unit,
      String origin,
      long deadline,
      long bytes) {}

  /** How many of a device's writes are unanswered, and what ends once they all are. */
  private record Unanswered(int count, CompletableFuture<?> end) {}

  private final Loop loop;
  private final Logger log;
  private final Map<String, Unanswered> byDevice = new HashMap<>();
  private long bytes;
  private volatile boolean closed;

  public WriteService(Loop loop, Logger log) {
    this.loop = loop;
    this.log = log;
  }

  /** Carries out one request. Text is read as if typed; {@code origin} says who asked. */
  public CompletableFuture<WriteAnswer> write(
      FleetDevice device, String point, Value value, String origin) {
    return write(device, point, value, origin, LONGEST_WAIT);
  }

  /** The same for a request that must leave sooner, or not at all. */
  public CompletableFuture<WriteAnswer> write(
      FleetDevice device, String point, Value value, String origin, Duration within) {
    return write(device, point, value, null, origin, within);
  }

  /** The same for a value in {@code unit}: it is not sent if the point has another by then. */
  public CompletableFuture<WriteAnswer> write(
      FleetDevice device,
      String point,
      Value value,
      @Nullable String unit,
      String origin,
      Duration within) {
    Duration wait = within.compareTo(LONGEST_WAIT) > 0 ? LONGEST_WAIT : within;
    long size = REQUEST_BYTES + point.length() + Footprint.of(value);
    Request request =
        new Request(
            device,
            point,
            value,
            unit,
            origin,
            loop.nanoTime() + (wait.isNegative() ? 0 : wait.toNanos()),
            size);
    if (!device.matchesWritable(point)) {
      return completedFuture(logged(device, WriteAnswer.forbidden(point, value), origin));
    }
    CompletableFuture<WriteAnswer> answer = new CompletableFuture<>();
    admit(request, answer)
        .ifPresent(reason -> answer.complete(refuse(device, point, value, origin, reason)));
    // A copy, so that a caller who cancels it cannot let the device's next write overtake this one.
    return answer.copy();
  }

  /** Answers and logs a request that is not to be carried out. */
  public WriteAnswer refuse(
      FleetDevice device, String point, Value value, String origin, String reason) {
    return logged(device, WriteAnswer.notSent(point, value, reason), origin);
  }

  /**
   * Sends no further write. The future ends once every write that was sent has its outcome; closing
   * the fleet makes that quick.
   */
  public synchronized CompletableFuture<Void> stop() {
    closed = true;
    return CompletableFuture.allOf(
        byDevice.values().stream().map(Unanswered::end).toArray(CompletableFuture<?>[]::new));
  }

  /** Takes the request, or returns why not. */
  private synchronized Optional<String> admit(
      Request request, CompletableFuture<WriteAnswer> answer) {
    Unanswered earlier =
        byDevice.getOrDefault(request.device.name(), new Unanswered(0, completedFuture(true)));
    if (closed) {
      return Optional.of(STOPPING);
    } else if (earlier.count > MAX_FOR_A_DEVICE) {
      return Optional.of(
          MAX_FOR_A_DEVICE + " writes are waiting for this device. Await their outcomes.");
    } else if (bytes + request.bytes > MAX_BYTES) {
      return Optional.of((MAX_BYTES >> 20) + " MiB of writes are waiting. Await their outcomes.");
    }
    bytes += request.bytes;
    byDevice.put(request.device.name(), new Unanswered(earlier.count + 1, answer));
    earlier
        .end
        .thenComposeAsync(turn -> carryOut(request), loop)
        .exceptionally(failure -> WriteAnswer.thrown(request.point, request.value, failure))
        // Not on an I/O thread, since the log may block.
        .thenAcceptAsync(result -> finish(request, result, answer), loop::offload);
    return Optional.empty();
  }

  private void finish(Request request, WriteAnswer result, CompletableFuture<WriteAnswer> answer) {
    try {
      logged(request.device, result, request.origin);
    } finally {
      release(request);
      answer.complete(result);
    }
  }

  private synchronized void release(Request request) {
    bytes -= request.bytes;
    byDevice.computeIfPresent(
        request.device.name(),
        (name, all) -> all.count == 1 ? null : new Unanswered(all.count - 1, all.end));
  }

  private CompletableFuture<WriteAnswer> carryOut(Request request) {
    SessionDevice device = request.device.poller().map(DevicePoller::device).orElse(null);
    if (closed) {
      return notSent(request, STOPPING);
    } else if (device == null) {
      return notSent(
          request,
          "The device was changed or removed by a reload, or could not be opened. Send it again if it is still wanted.");
    } else if (loop.nanoTime() >= request.deadline) {
      return notSent(
          request, "It waited too long behind other writes. Send it again if it is still wanted.");
    }
    return isListed(request, device)
        .thenCompose(
            listed ->
                listed
                    ? send(request, device)
                    : completedFuture(WriteAnswer.forbidden(request.point, request.value)));
  }

  /**
   * A glob stands for listed points only, or {@code **} would open every address and expression.
   */
  private static CompletableFuture<Boolean> isListed(Request request, SessionDevice device) {
    String name = request.point;
    if (request.device.plan().orElseThrow().config().writable().contains(name)
        || request.device.polled().point(name).isPresent()) {
      return completedFuture(true);
    }
    return device
        .pointsAsync()
        .thenApply(points -> points.stream().anyMatch(point -> point.name().equals(name)));
  }

  private CompletableFuture<WriteAnswer> send(Request request, SessionDevice device) {
    return device.pointAsync(request.point).thenCompose(point -> send(request, device, point));
  }

  private CompletableFuture<WriteAnswer> send(Request request, SessionDevice device, Point point) {
    if (request.unit != null && !request.unit.equals(point.unit())) {
      return notSent(
          request,
          "The point's unit is %s, not %s. Give the value in that unit."
              .formatted(Texts.quote(point.unit()), Texts.quote(request.unit)));
    }
    return device
        .writeAsync(
            List.of(new Write(point, request.value)),
            WriteOptions.DEFAULT,
            Duration.ofNanos(request.deadline - loop.nanoTime()))
        .thenApply(results -> WriteAnswer.of(request.point, results.get(0)));
  }

  private static CompletableFuture<WriteAnswer> notSent(Request request, String reason) {
    return completedFuture(WriteAnswer.notSent(request.point, request.value, reason));
  }

  private WriteAnswer logged(FleetDevice device, WriteAnswer answer, String origin) {
    String line =
        "write %s %s = %s from %s: %s. %s"
            .formatted(
                device.name(),
                Texts.quote(answer.point()),
                Texts.clip(Json.toJson(answer.value()), 200),
                origin,
                answer.outcome(),
                answer.error())
            .strip();
    if (answer.error().isEmpty()) {
      log.info("{}", line);
    } else {
      log.warn("{}", line);
    }
    return answer;
  }
}
