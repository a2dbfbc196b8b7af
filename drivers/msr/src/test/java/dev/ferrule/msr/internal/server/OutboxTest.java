package dev.ferrule.msr.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.core.internal.virtual.VirtualLoop;
import dev.ferrule.msr.internal.frames.Tag;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class OutboxTest {
  private final VirtualLoop loop = new VirtualLoop();
  private long unread;
  private final Connection connection =
      new Connection(loop, "client") {
        @Override
        public long unsentBytes() {
          return unread;
        }

        @Override
        protected void transmit(byte[] bytes) {
          unread += bytes.length;
        }

        @Override
        protected void release() {}
      };
  private final Outbox outbox = new Outbox(connection, new MemoryBudget(64 << 20), Trace.OFF);

  @Test
  void aClientIsKeptWhileItReadsAndCutOffThirtySecondsAfterItStops() {
    outbox.send(new Tag("broadcast").with("text", "x".repeat(1000)));
    outbox.flush();
    for (int i = 0; i < 10; i++) {
      flushAfter(Duration.ofSeconds(29));
      unread--;
      outbox.flush();
    }
    flushAfter(Duration.ofSeconds(30));
    assertThat(outbox.isClosed()).isFalse();

    flushAfter(Duration.ofMillis(1));
    assertThat(outbox.isClosed()).isTrue();
  }

  @Test
  void aClientWithNothingToReadIsKept() {
    flushAfter(Duration.ofDays(1));
    assertThat(outbox.isClosed()).isFalse();
  }

  private void flushAfter(Duration time) {
    loop.advance(time);
    outbox.flush();
  }
}
