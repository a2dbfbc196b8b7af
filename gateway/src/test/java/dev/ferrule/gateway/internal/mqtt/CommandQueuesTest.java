package dev.ferrule.gateway.internal.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CommandQueuesTest {
  private final List<String> events = new ArrayList<>();
  private Duration now = Duration.ZERO;
  private final CommandQueues queues = new CommandQueues(() -> now.toNanos(), Runnable::run);

  /** Adds a command that lasts until the returned future is completed. */
  private CompletableFuture<Boolean> add(String device, String name, int bytes) {
    CompletableFuture<Boolean> end = new CompletableFuture<>();
    queues.add(
        device,
        new CommandQueues.Command() {
          @Override
          public int bytes() {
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
  void aDevicesCommandsGoOneByOneAndDelayNoOtherDevice() {
    CompletableFuture<Boolean> first = add("a", "a1", 1);
    add("a", "a2", 1).complete(true);
    add("a", "a3", 1).complete(true);
    add("b", "b1", 1).complete(true);
    assertThat(events).containsExactly("a1", "b1");

    first.completeExceptionally(new IllegalStateException());
    assertThat(events).containsExactly("a1", "b1", "a2", "a3");
  }

  @Test
  void refusesPastADevicesLimit() {
    IntStream.rangeClosed(1, 65).forEach(i -> add("a", "a" + i, 1));
    assertThat(events)
        .containsExactly("a1", "a65 refused: 64 commands are waiting for this device");
  }

  @Test
  void refusesPastTheLimitOfAllDevicesUntilThereIsRoom() {
    CompletableFuture<Boolean> large = add("a", "a1", 16 << 20);
    add("b", "b1", 1).complete(true);
    large.complete(true);
    add("b", "b2", 1).complete(true);
    assertThat(events).containsExactly("a1", "b1 refused: 16 MiB of commands are waiting", "b2");
  }

  @Test
  void aCommandIsNeverCarriedOutLateOrAfterTheEnd() {
    CompletableFuture<Boolean> stuck = add("a", "a1", 1);
    add("a", "a2", 1).complete(true);
    now = Duration.ofSeconds(11);
    CompletableFuture<Boolean> fresh = add("a", "a3", 1);
    add("a", "a4", 1).complete(true);
    stuck.complete(true);
    queues.close();
    fresh.complete(true);
    assertThat(events)
        .containsExactly(
            "a1",
            "a2 refused: It waited over 10s behind other commands",
            "a3",
            "a4 refused: The gateway is stopping");
  }
}
