package dev.ferrule.modbus;

import static dev.ferrule.modbus.ScriptedDevice.RTU;
import static dev.ferrule.modbus.ScriptedDevice.TCP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.modbus.ScriptedDevice.Request;
import dev.ferrule.testkit.StandardError;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replies that come after their time, from a device whose registers hold their addresses. */
class LateRepliesTest {
  private final ScriptedDevice device = new ScriptedDevice();
  private Connection newest;
  private long busyUntil;

  /** Answers in order, on whichever connection is open by then, as a serial server does. */
  private void stallOnce(int request, long millis) {
    device.onConnect = connection -> newest = connection;
    device.script =
        asked -> {
          long work = device.requests.size() == request ? millis : 5;
          busyUntil = Math.max(busyUntil, device.millis()) + work;
          asked.after(busyUntil - device.millis(), () -> newest.write(asked.properReply()));
        };
  }

  @Test
  void noDelayGivesOnePointAnothersValue() {
    for (int millis = 1000; millis <= 12_000; millis += 100) {
      new LateRepliesTest().pollThroughStall(millis);
    }
  }

  private void pollThroughStall(int millis) {
    stallOnce(4, millis);
    Device meter = device.open(RTU);
    List<Reading> readings = new ArrayList<>();
    meter.watch(
        meter.select("hr:111", "hr:555", "hr:999"), Duration.ofSeconds(1), readings::addAll);
    device.loop.advance(Duration.ofSeconds(40));

    assertThat(readings)
        .as("after a stall of %s ms", millis)
        .filteredOn(Reading::isGood)
        .allSatisfy(each -> assertThat("hr:" + each.value()).isEqualTo(each.point().name()));
    assertThat(readings.subList(readings.size() - 3, readings.size())).allMatch(Reading::isGood);
  }

  @Test
  void whatIsOwedOutlivesTheDeviceThatAskedForIt() {
    device.onConnect = connection -> newest = connection;
    device.script = Request::ignore;
    try (Device first = device.open(RTU + "?retries=0")) {
      assertThat(first.read("hr:111").isGood()).isFalse();
    }
    device.next(
        asked -> {
          asked.send(device.requests.get(0).properReply());
          asked.after(5, asked::answerWithAddresses);
        });
    Device second = device.open(RTU);

    assertThat(second.read("hr:555").value()).hasToString("555");
    assertThat(second.statistics().lateReplies()).isEqualTo(1);
  }

  @Test
  void anIdThatWasNeverSentStopsPipelining() {
    device.script =
        asked -> {
          byte[] reply = asked.properReply();
          ByteBuffer.wrap(reply).putShort(0, (short) (ByteBuffer.wrap(reply).getShort(0) + 1));
          asked.after(5, () -> asked.send(reply));
        };
    Device meter = device.open(TCP + "?pipeline=2");
    List<Point> points = meter.select("hr:111", "hr:555", "hr:999");
    assertThat(meter.read(points)).noneMatch(Reading::isGood);

    device.requests.clear();
    device.script = asked -> asked.after(5, asked::answerWithAddresses);
    assertThat(meter.read(points)).extracting(Reading::value).hasToString("[111, 555, 999]");
    assertThat(device.requests).extracting(asked -> asked.at).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(strings = {TCP, RTU})
  void retriesThatHideBadRepliesAreCounted(String uri) {
    Device meter = device.open(uri);
    device.next(List.of(asked -> asked.answer("03 04 0000 0000"), Request::ignore));

    String log =
        StandardError.during(() -> assertThat(meter.read("hr:7").value()).hasToString("7"));
    // On RTU, the timeout is followed by a request that checks the line.
    assertThat(log)
        .containsPattern(
            "WARN .* 1 of " + (uri.equals(TCP) ? 2 : 3) + " replies from unit 1 .* were garbled");
    assertThat(meter.statistics().retries()).isEqualTo(2);
    assertThat(meter.statistics().garbledReplies()).isEqualTo(1);
  }
}
