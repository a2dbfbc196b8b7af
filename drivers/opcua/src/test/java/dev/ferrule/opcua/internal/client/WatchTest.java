package dev.ferrule.opcua.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.ferrule.core.Device;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Subscription;
import dev.ferrule.core.Type;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.device.SessionDevice;
import dev.ferrule.core.internal.link.LinkState;
import dev.ferrule.opcua.internal.Scalars;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteSubscriptionsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.SubscriptionAcknowledgement;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.junit.jupiter.api.Test;

class WatchTest {
  private static final Instant LONG_AGO = Instant.parse("2001-02-03T04:05:06.789Z");

  private final ScriptedServer server = new ScriptedServer();
  private final List<Reading> readings = new ArrayList<>();
  private Device device;

  private Subscription watch(String options) {
    server.put("Level", NodeIds.Int32, 99);
    device = server.open(options);
    Subscription watch =
        device.watch(device.select("ns=2;s=Level"), Duration.ofSeconds(1), readings::addAll);
    server.pass(Duration.ofMillis(10));
    return watch;
  }

  private static DataValue value(Object value) {
    return new DataValue(new Variant(value), StatusCode.GOOD, Scalars.dateTime(LONG_AGO), null);
  }

  private List<String> seen() {
    return readings.stream()
        .map(reading -> (reading.isGood() ? reading.value() : reading.quality()).toString())
        .toList();
  }

  private void keepAlive(int seconds, long nextNumber) {
    for (int i = 0; i < seconds; i++) {
      server.pass(Duration.ofSeconds(1));
      server.publish(nextNumber);
    }
  }

  @Test
  void changesHaveTheirSourceTimesAndAreAcknowledged() {
    watch("");
    server.publish(1, value(1), value(2));
    keepAlive(60, 2);

    assertThat(seen()).containsExactly("1", "2");
    assertThat(readings).map(Reading::time).containsOnly(LONG_AGO);
    assertThat(server.received(PublishRequest.class))
        .flatMap(request -> Lists.ofNullable(request.getSubscriptionAcknowledgements()))
        .containsExactly(new SubscriptionAcknowledgement(uint(1), uint(1)));
  }

  @Test
  void aWrongClockCanBeIgnored() {
    watch("source-time=false");
    Instant arrival = server.network.loop().now();
    server.publish(1, value(1));

    assertThat(readings).map(Reading::time).containsExactly(arrival);
  }

  @Test
  void aSubscriptionThatFallsSilentIsAnOutageThoughTheServerAnswers() {
    watch("");
    server.publish(1, value(1));
    server.pass(Duration.ofSeconds(8));
    assertThat(seen()).containsExactly("1", "unreachable");

    server.publish(1, value(1));
    assertThat(seen()).containsExactly("1", "unreachable", "1");
    assertThat(readings.get(2).time())
        .as("the return is later news than the outage")
        .isAfter(readings.get(1).time());
    assertThat(server.received(DeleteSubscriptionsRequest.class)).hasSize(1);
  }

  @Test
  void keepAlivesDoNotHideAMessageThatWasLost() {
    watch("");
    server.publish(1, value(1));
    keepAlive(7, 3);

    assertThat(seen()).containsExactly("1", "unreachable");
  }

  @Test
  void messagesThatWereSwappedAreDeliveredInOrder() {
    watch("");
    server.publish(2, value(2));
    server.publish(1, value(1));

    assertThat(seen()).containsExactly("1", "2");
  }

  @Test
  void aLostConnectionIsToldAtOnceEvenTwiceWithinAnInterval() {
    watch("");
    for (int i = 1; i <= 2; i++) {
      server.publish(1, value(i));
      server.hangUp();
      server.pass(Duration.ofMillis(300));
    }

    assertThat(seen()).containsExactly("1", "unreachable", "2", "unreachable");
  }

  @Test
  void aLinkThatOneTimeoutBroughtDownComesUpAgainByItself() {
    watch("retries=0&timeout=500ms");
    server.override = request -> request instanceof WriteRequest ? ScriptedServer.SILENCE : null;
    assertThatThrownBy(() -> device.write("ns=2;s=Level", 1)).isInstanceOf(WriteException.class);
    server.pass(Duration.ofSeconds(2));

    assertThat(((SessionDevice) device).session().station().orElseThrow().state().status())
        .isEqualTo(LinkState.Status.UP);
  }

  @Test
  void anOverflowIsCounted() {
    Subscription watch = watch("");
    server.publish(1, value(1).withStatus(StatusCode.GOOD.withDataValueInfoType().withOverflow()));

    assertThat(seen()).containsExactly("1");
    assertThat(watch.skipped()).isEqualTo(1);
  }

  @Test
  void aServerWithNoSubscriptionToSpareIsPolled() {
    server.override =
        request ->
            request instanceof CreateSubscriptionRequest
                ? StatusCodes.Bad_TooManySubscriptions
                : null;
    watch("");
    server.pass(Duration.ofSeconds(2));

    assertThat(seen()).containsExactly("99", "99", "99");
  }

  @Test
  void aVariableThatChangesItsTypeIsDescribedAgain() {
    watch("");
    server.put("Level", NodeIds.String, "high");
    server.publish(1, value("high"));
    server.pass(Duration.ofMillis(10));
    server.publish(1, value("high"));

    assertThat(seen()).containsExactly("invalid", "high");
    assertThat(readings.get(1).point().type()).isEqualTo(Type.TEXT);
  }

  @Test
  void closingDeletesTheSubscriptionAndEndsThePublishing() {
    watch("").close();
    server.pass(Duration.ofMillis(10));
    int asked = server.received(PublishRequest.class).size();
    server.publish(1, value(1));

    assertThat(server.received(DeleteSubscriptionsRequest.class)).hasSize(1);
    assertThat(server.received(PublishRequest.class)).hasSize(asked);
    assertThat(readings).isEmpty();
  }
}
