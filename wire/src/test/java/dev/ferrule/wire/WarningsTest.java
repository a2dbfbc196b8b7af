package dev.ferrule.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class WarningsTest {
  @Test
  void eachFieldWarnsOnceAMinute() {
    AtomicLong now = new AtomicLong();
    Warnings warnings = new Warnings(now::get);
    List<String> heard = new ArrayList<>();
    Warnings.Registration registration = warnings.add(warning -> heard.add(warning.toString()));
    warnings.report("A.x", 0, 1);
    warnings.report("A.x", 0, 2);
    warnings.report("A.y", 0, 3);
    now.set(TimeUnit.SECONDS.toNanos(60));
    warnings.report("A.x", 0, 4);
    registration.close();
    warnings.report("A.z", 0, 5);
    assertThat(heard)
        .containsExactly(
            "A.x: expected 0x00, found 0x01",
            "A.y: expected 0x00, found 0x03",
            "A.x: expected 0x00, found 0x04");
  }
}
