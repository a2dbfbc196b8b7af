package dev.ferrule.gateway.internal.mqtt;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.internal.value.Durations;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;

/** One queue for each device: its commands keep their order, and a dead one delays no other. */
final class CommandQueues implements AutoCloseable {
  private static final int MAX_FOR_A_DEVICE = 64;
  private static final int MAX_BYTES = 16 << 20;

  /** Whoever sent a command has given up by then, and would be surprised by its effect. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

  /** It is either carried out or refused. */
  interface Command {
    /** About how much memory it takes. */
    int bytes();

    CompletableFuture<?> carryOut();

    void refuse(String reason);
  }

  private record Waiting(Command command, long since) {}

  private final LongSupplier nanoTime;
  private final Executor executor;

  /** The first of each queue is being carried out. */
  private final Map<String, Deque<Waiting>> queues = new HashMap<>();

  private int bytes;
  private volatile boolean closed;

  CommandQueues(LongSupplier nanoTime, Executor executor) {
    this.nanoTime = nanoTime;
    this.executor = executor;
  }

  synchronized void add(String device, Command command) {
    Deque<Waiting> queue = queues.computeIfAbsent(device, name -> new ArrayDeque<>());
    if (queue.size() == MAX_FOR_A_DEVICE) {
      command.refuse(
          MAX_FOR_A_DEVICE + " commands are waiting for this device. Await their results.");
    } else if (bytes + command.bytes() > MAX_BYTES) {
      command.refuse((MAX_BYTES >> 20) + " MiB of commands are waiting. Await their results.");
    } else {
      bytes += command.bytes();
      queue.addLast(new Waiting(command, nanoTime.getAsLong()));
      if (queue.size() == 1) {
        startFirst(queue);
      }
    }
  }

  @Override
  public void close() {
    closed = true;
  }

  private void startFirst(Deque<Waiting> queue) {
    completedFuture(queue.getFirst())
        .thenComposeAsync(this::carryOutInTime, executor)
        .whenComplete((done, failure) -> endFirst(queue));
  }

  private CompletableFuture<?> carryOutInTime(Waiting waiting) {
    if (closed) {
      waiting.command.refuse("The gateway is stopping.");
    } else if (nanoTime.getAsLong() - waiting.since > LONGEST_WAIT.toNanos()) {
      waiting.command.refuse(
          "It waited over %s behind other commands. Check the device, and send it again."
              .formatted(Durations.format(LONGEST_WAIT)));
    } else {
      return waiting.command.carryOut();
    }
    return completedFuture(null);
  }

  private synchronized void endFirst(Deque<Waiting> queue) {
    bytes -= queue.removeFirst().command.bytes();
    if (!queue.isEmpty()) {
      startFirst(queue);
    }
  }
}
