package dev.ferrule.msr.internal.frames;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.internal.io.Inbox;
import org.junit.jupiter.api.Test;

class ReplyLimitsTest {
  private static final int MEMORY = 1 << 20;

  private static Tag read(String text, long held) {
    Inbox inbox = new Inbox();
    inbox.append(text.getBytes(UTF_8));
    return new ReplyReader(bytes -> {}, () -> held, MEMORY).next(inbox);
  }

  private static String clients(int count) {
    return "<clients>" + "<client name=\"a\"/>".repeat(count) + "</clients>";
  }

  @Test
  void aMessageMayTakeTheMemoryThatEarlierOnesHaveLeft() {
    assertThat(read(clients(3000), 0).children()).hasSize(3000);
    assertThatThrownBy(() -> read(clients(4000), 0))
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining("over 1 MiB of memory", "-Xmx");
    assertThatThrownBy(() -> read(clients(3000), MEMORY / 2)).hasMessageContaining("over 1 MiB");
  }

  @Test
  void nestingIsLimited() {
    assertThat(read("<field>".repeat(16) + "</field>".repeat(16), 0).children()).hasSize(1);
    assertThatThrownBy(() -> read("<field>".repeat(17) + "</field>".repeat(17), 0))
        .hasMessageContaining("over 16 levels");
  }

  @Test
  void aTextThatNeverEndsIsRefused() {
    assertThatThrownBy(() -> read("<warn text=\"" + "a>".repeat(MEMORY), 0))
        .hasMessageContaining("text is over 1048576 bytes");
  }
}
