package dev.ferrule.core.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.internal.virtual.VirtualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MailboxTest {
  private final VirtualLoop loop = new VirtualLoop();
  private final List<String> heard = new ArrayList<>();
  private final Mailbox<String> mailbox = new Mailbox<>(loop, heard::add, String::length, 5);

  @Test
  void dropsTheOldestPastItsCapacity() {
    List.of("aa", "bb", "cc", "d").forEach(mailbox::accept);
    loop.advance(Duration.ZERO);

    assertThat(heard).containsExactly("bb", "cc", "d");
    assertThat(mailbox.skipped()).isEqualTo(1);
    assertThat(mailbox.delivered()).isEqualTo(3);
  }

  @Test
  void deliversNothingOnceClosed() {
    mailbox.accept("a");
    mailbox.close();
    mailbox.accept("b");
    loop.advance(Duration.ZERO);

    assertThat(heard).isEmpty();
  }
}
