package dev.ferrule.msr.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class CycleRingTest {
  private static final int WORDS = 512;
  private static final long CYCLES = 300_000;

  @Test
  void aReaderThatIsOverrunNeverSeesATornCycle() {
    CycleRing ring = new CycleRing(WORDS * Long.BYTES, CycleRing.wantedCycles(1));
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              ByteBuffer cycle = ByteBuffer.allocate(WORDS * Long.BYTES);
              cycle.order(Declared.BYTE_ORDER);
              for (long n = 0; n < CYCLES; n++) {
                cycle.putLong(0, n).putLong((WORDS - 1) * Long.BYTES, n);
                ring.publish(cycle.array());
              }
            });
    AtomicLong read = new AtomicLong();
    CycleRing.Reader check =
        (cycle, bytes, at) -> {
          assertThat(bytes.getLong(at)).isEqualTo(cycle);
          assertThat(bytes.getLong(at + (WORDS - 1) * Long.BYTES)).isEqualTo(cycle);
          read.incrementAndGet();
        };
    for (boolean more = true; more; ) {
      boolean writing = !writer.isDone();
      more = ring.drain(check) || writing;
    }

    assertThat(read.get() + ring.lost()).isEqualTo(CYCLES);
  }

  @Test
  void ringsShareTheirLimitInProportion() {
    assertThat(CycleRing.capacity(10_000, 64 << 20)).isEqualTo(40_000);
    assertThat(CycleRing.capacity(10_000, 256 << 20)).isEqualTo(10_000);
    assertThat(CycleRing.capacity(1, 256 << 20)).isEqualTo(1024);
    assertThat(CycleRing.capacity(1, 1L << 50)).isEqualTo(8);
  }
}
