package dev.ferrule.core.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.virtual.VirtualLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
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
  void aWatchHoldsFewerReadingsTheLargerTheyAre() {
    Point point = new Point("p", Type.ANY, Access.READ);
    List<Reading> number = List.of(Reading.good(point, Instant.EPOCH, Value.of(1)));
    List<Reading> vector = List.of(Reading.good(point, Instant.EPOCH, Value.from(new int[10_000])));
    Watch ofNumbers = new Watch(loop, readings -> {}, () -> false);
    Watch ofVectors = new Watch(loop, readings -> {}, () -> false);
    Collections.nCopies(250_000, number).forEach(ofNumbers::accept);
    Collections.nCopies(1000, vector).forEach(ofVectors::accept);
    loop.advance(Duration.ZERO);

    assertThat(ofNumbers.skipped()).isZero();
    assertThat(ofVectors.delivered()).isBetween(100L, 110L).isEqualTo(1000 - ofVectors.skipped());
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
