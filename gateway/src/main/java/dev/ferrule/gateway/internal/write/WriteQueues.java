package dev.ferrule.gateway.internal.write;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.internal.value.Durations;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;

/**
 * Lets one write at a time onto each line, so that the others wait here, where their age is known.
 * A line's devices take turns, and each device's writes keep their order.
 */
final class WriteQueues {
  private static final int MAX_FOR_A_DEVICE = 64;
  private static final int MAX_BYTES = 16 << 20;
  private static final String STOPPING = "The gateway is stopping.";

  /** Whoever asked has given up by then, and would be surprised by the effect. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

  /** It is either carried out or refused. */
  interface Job {
    /** About how much memory it takes. */
    long bytes();

    CompletableFuture<?> carryOut();

    void refuse(String reason);
  }

  private record Waiting(Job job, long since) {}

  private final LongSupplier nanoTime;
  private final Executor executor;

  /** Has the lines on which a write is under way, each with its devices, the next in turn first. */
  private final Map<String, Map<String, Deque<Waiting>>> busyLines = new HashMap<>();

  private long waitingBytes;
  private boolean closed;

  WriteQueues(LongSupplier nanoTime, Executor executor) {
    this.nanoTime = nanoTime;
    this.executor = executor;
  }

  void add(String line, String device, Job job) {
    admit(line, device, new Waiting(job, nanoTime.getAsLong())).ifPresent(job::refuse);
  }

  /** Refuses all that waits, and all that comes from now on. */
  void close() {
    List<Waiting> abandoned = new ArrayList<>();
    synchronized (this) {
      closed = true;
      for (Map<String, Deque<Waiting>> devices : busyLines.values()) {
        devices.values().forEach(abandoned::addAll);
        devices.clear();
      }
    }
    abandoned.forEach(waiting -> waiting.job.refuse(STOPPING));
  }

  /** Takes the job, or returns why not. */
  private synchronized Optional<String> admit(String line, String device, Waiting arrival) {
    Map<String, Deque<Waiting>> devices = busyLines.get(line);
    if (closed) {
      return Optional.of(STOPPING);
    } else if (devices == null) {
      busyLines.put(line, new LinkedHashMap<>());
      start(line, arrival);
    } else if (devices.getOrDefault(device, new ArrayDeque<>()).size() == MAX_FOR_A_DEVICE) {
      return Optional.of(
          MAX_FOR_A_DEVICE + " writes are waiting for this device. Await their outcomes.");
    } else if (waitingBytes + arrival.job.bytes() > MAX_BYTES) {
      return Optional.of((MAX_BYTES >> 20) + " MiB of writes are waiting. Await their outcomes.");
    } else {
      waitingBytes += arrival.job.bytes();
      devices.computeIfAbsent(device, name -> new ArrayDeque<>()).addLast(arrival);
    }
    return Optional.empty();
  }

  private void start(String line, Waiting waiting) {
    completedFuture(waiting)
        .thenComposeAsync(this::carryOutInTime, executor)
        .whenCompleteAsync((done, failure) -> startNext(line), executor);
  }

  private CompletableFuture<?> carryOutInTime(Waiting waiting) {
    if (nanoTime.getAsLong() - waiting.since <= LONGEST_WAIT.toNanos()) {
      return waiting.job.carryOut();
    }
    waiting.job.refuse(
        "It waited over %s behind other writes. Send it again if it is still wanted."
            .formatted(Durations.format(LONGEST_WAIT)));
    return completedFuture(null);
  }

  private synchronized void startNext(String line) {
    Map<String, Deque<Waiting>> devices = requireNonNull(busyLines.get(line));
    if (devices.isEmpty()) {
      busyLines.remove(line);
      return;
    }
    String device = devices.keySet().iterator().next();
    Deque<Waiting> queue = requireNonNull(devices.remove(device));
    Waiting next = queue.removeFirst();
    waitingBytes -= next.job.bytes();
    if (!queue.isEmpty()) {
      devices.put(device, queue);
    }
    start(line, next);
  }
}
