package dev.ferrule.core.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BlockingWorkTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final BlockingWork work = new BlockingWork(clock, Duration.ofMillis(50));
  private final CompletableFuture<Boolean> release = new CompletableFuture<>();
  private final Set<Thread> threads = ConcurrentHashMap.newKeySet();

  @AfterEach
  void stop() {
    release.complete(true);
    clock.shutdownNow();
  }

  @Test
  void threadsAddedForBlockedTasksEndThoughQuickTasksKeepComing() {
    IntStream.range(0, 20).forEach(i -> work.execute(this::block));
    await().atMost(PATIENCE).until(() -> threads.size() == 20);

    release.complete(true);
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              IntStream.range(0, 100).forEach(i -> work.execute(() -> {}));
              assertThat(threads).filteredOn(Thread::isAlive).hasSizeLessThanOrEqualTo(2);
            });
  }

  private void block() {
    threads.add(Thread.currentThread());
    release.join();
  }
}
