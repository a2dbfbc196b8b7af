package dev.ferrule.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.ferrule.core.Device;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.testkit.Ports;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

/** Thousands of reconnects and errors leave threads, open files and the heap as they were. */
class LeakTest {
  private static final long HEAP_NOISE_BYTES = 1_000_000;

  @Test
  void nothingGrows() {
    try (Simulator simulator = Ferrule.simulate("modbus://127.0.0.1:0?timeout=30s")) {
      churn(simulator.uri(), 100);
      int threads = Thread.getAllStackTraces().size();
      long files = openFiles();
      long heap = usedHeap();

      churn(simulator.uri(), 2000);

      await().untilAsserted(() -> assertThat(openFiles()).isLessThanOrEqualTo(files));
      assertThat(Thread.getAllStackTraces().keySet())
          .filteredOn(thread -> !thread.getName().startsWith("awaitility"))
          .hasSizeLessThanOrEqualTo(threads);
      assertThat(usedHeap()).isLessThan(heap + HEAP_NOISE_BYTES);
      assertThat(Thread.getAllStackTraces().keySet())
          .filteredOn(thread -> thread.getName().startsWith("ferrule"))
          .isNotEmpty()
          .allMatch(Thread::isDaemon);
    }
  }

  private static void churn(String uri, int rounds) {
    String nobody = "modbus://127.0.0.1:" + Ports.free();
    for (int i = 0; i < rounds; i++) {
      try (Device present = Ferrule.open(uri);
          Device behindGateway = Ferrule.open(uri + "&unit=9");
          Device absent = Ferrule.open(nobody)) {
        assertThat(present.read("hr:1").isGood()).isTrue();
        assertThat(behindGateway.read("hr:1").reason()).contains("exception 11");
        assertThat(behindGateway.read("hr:1").reason()).contains("exception 11");
        assertThat(absent.read("hr:1").isGood()).isFalse();
      }
    }
  }

  private static long openFiles() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
        ? unix.getOpenFileDescriptorCount()
        : 0;
  }

  private static long usedHeap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
