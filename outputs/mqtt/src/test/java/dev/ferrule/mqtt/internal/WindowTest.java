package dev.ferrule.mqtt.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.internal.virtual.VirtualLoop;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class WindowTest {
  private final VirtualLoop loop = new VirtualLoop();
  private final Window window = new Window(loop);

  private int sizeAfterASecondAt(int rate) {
    for (int step = 0; step < 20; step++) {
      for (int i = 0; i < rate / 20; i++) {
        window.taken();
      }
      loop.advance(Duration.ofMillis(50));
      window.size();
    }
    return window.size();
  }

  @Test
  void itOutgrowsTheUsualSizeOnlyWhileTheBrokerIsFast() {
    assertThat(sizeAfterASecondAt(1000)).isEqualTo(4000);
    assertThat(sizeAfterASecondAt(32_000)).isEqualTo(8000);
    assertThat(sizeAfterASecondAt(200_000)).isEqualTo(10_000);
    assertThat(sizeAfterASecondAt(1000)).isEqualTo(4000);
  }

  @Test
  void anOverrunShrinksItFromTheUsualSize() {
    sizeAfterASecondAt(200_000);
    window.overrun();
    assertThat(window.size()).isEqualTo(1000);
  }
}
