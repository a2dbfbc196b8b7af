package dev.ferrule.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BacklogTest {
  private final Backlog backlog = new Backlog(3);

  private void add(String device, String name, long... values) {
    Point point = new Point(name, Type.INT64, Access.READ);
    backlog.add(
        device,
        LongStream.of(values)
            .mapToObj(v -> Reading.good(point, Instant.EPOCH, Value.of(v)))
            .toList());
  }

  private List<String> take(int enough) throws InterruptedException {
    return backlog.take(enough, Duration.ZERO).stream()
        .flatMap(batch -> batch.readings().stream())
        .map(Reading::toString)
        .toList();
  }

  @Test
  void beyondTheLimitOnlyTheNewestOfEachPointIsKept() throws InterruptedException {
    add("rig", "signal", 1, 2, 3, 4);
    add("rig", "parameter", 9);
    add("rig", "signal", 5, 6);
    assertThat(backlog.size()).isEqualTo(5);
    assertThat(backlog.dropped()).isEqualTo(2);
    assertThat(take(100))
        .containsExactly("signal = 1", "signal = 2", "signal = 3", "signal = 6", "parameter = 9");
    assertThat(backlog.size()).isZero();
  }

  @Test
  void largeValuesFillItBeforeTheirNumberDoes() throws InterruptedException {
    Backlog roomy = new Backlog(100_000);
    Point point = new Point("trace", Type.ANY, Access.READ);
    Reading large = Reading.good(point, Instant.EPOCH, Value.from(new byte[1 << 20]));
    roomy.add("rig", Collections.nCopies(100, large));
    assertThat(roomy.isBackedUp("rig")).isTrue();
    assertThat(roomy.size()).isEqualTo(33);
    assertThat(roomy.dropped()).isEqualTo(67);

    roomy.take(1, Duration.ZERO);
    roomy.add("rig", List.of(large));
    assertThat(roomy.isBackedUp("rig")).isFalse();
  }

  @Test
  void newRoomNeverLetsAReadingOvertakeAnOlderOne() throws InterruptedException {
    add("first", "a", 1, 2, 3);
    add("second", "b", 1);
    assertThat(take(1)).containsExactly("a = 1", "a = 2", "a = 3");
    add("second", "b", 2);
    assertThat(take(1)).endsWith("b = 2");
  }

  @Test
  void aDeviceWithNothingWaitingIsNeverHeldBack() throws InterruptedException {
    add("busy", "a", 1, 2);
    assertThat(backlog.isBackedUp("busy")).isFalse();
    add("busy", "a", 3);
    assertThat(backlog.isBackedUp("busy")).isTrue();
    assertThat(backlog.isBackedUp("quiet")).isFalse();
    take(1);
    assertThat(backlog.isBackedUp("busy")).isFalse();
  }
}
