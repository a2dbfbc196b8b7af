package dev.ferrule.gateway.internal.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WriteQueuesTest {
  private final List<String> events = new ArrayList<>();
  private Duration now = Duration.ZERO;
  private final WriteQueues queues = new WriteQueues(() -> now.toNanos(), Runnable::run);

  /** Adds a write for the device that starts its name. It lasts until the future is completed. */
  private CompletableFuture<Boolean> add(String line, String name, long bytes) {
    CompletableFuture<Boolean> end = new CompletableFuture<>();
    queues.add(
        line,
        name.substring(0, 1),
        new WriteQueues.Job() {
          @Override
          public long bytes() {
            return bytes;
          }

          @Override
          public CompletableFuture<?> carryOut() {
            events.add(name);
            return end;
          }

          @Override
          public void refuse(String reason) {
            events.add(name + " refused: " + reason.split("\\.", 2)[0]);
          }
        });
    return end;
  }

  @Test
  void theDevicesOfALineTakeTurnsAndDelayNoOtherLine() {
    CompletableFuture<Boolean> first = add("bus", "a1", 1);
    List.of("a2", "a3", "b1", "b2").forEach(name -> add("bus", name, 1).complete(true));
    add("other", "c1", 1).complete(true);
    assertThat(events).containsExactly("a1", "c1");

    first.completeExceptionally(new IllegalStateException());
    add("bus", "a4", 1);
    assertThat(events).containsExactly("a1", "c1", "a2", "b1", "a3", "b2", "a4");
  }

  @Test
  void refusesPastADevicesLimit() {
    IntStream.rangeClosed(0, 65).forEach(i -> add("bus", "a" + i, 1));
    add("bus", "b1", 1);
    assertThat(events).containsExactly("a0", "a65 refused: 64 writes are waiting for this device");
  }

  @Test
  void refusesPastTheLimitOfAllDevicesUntilThereIsRoom() {
    CompletableFuture<Boolean> first = add("bus", "a1", 1);
    add("bus", "a2", 16 << 20);
    add("bus", "b1", 1);
    first.complete(true);
    add("bus", "b2", 1);
    assertThat(events).containsExactly("a1", "b1 refused: 16 MiB of writes are waiting", "a2");
  }

  @Test
  void aWriteIsNeverCarriedOutLateOrAfterTheEnd() {
    CompletableFuture<Boolean> stuck = add("bus", "a1", 1);
    add("bus", "b1", 1);
    now = Duration.ofSeconds(31);
    add("bus", "c1", 1);
    add("bus", "c2", 1);
    stuck.complete(true);
    queues.close();
    add("other", "d1", 1);
    assertThat(events)
        .containsExactly(
            "a1",
            "b1 refused: It waited over 30s behind other writes",
            "c1",
            "c2 refused: The gateway is stopping",
            "d1 refused: The gateway is stopping");
  }
}
