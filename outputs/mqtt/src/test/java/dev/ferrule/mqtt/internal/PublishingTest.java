package dev.ferrule.mqtt.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.broker.internal.BrokerConnection;
import dev.ferrule.broker.internal.Message;
import dev.ferrule.core.internal.value.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PublishingTest {
  private static final String METERS =
      "- { name: m1, uri: '%1$s', points: grid/* }\n- { name: m2, uri: '%1$s', points: grid/* }"
          .formatted(Site.METER);
  private static final int POINTS = 6;

  @TempDir Path folder;
  private Site site;
  private MemoryBroker broker;

  @BeforeEach
  void build() {
    site = new Site(folder);
    broker = site.broker;
  }

  @AfterEach
  void stop() {
    site.close();
  }

  private List<String> times(String topic) {
    return broker.payloads(topic).stream()
        .map(json -> Json.parse(json).asStruct().get("time").asText())
        .distinct()
        .toList();
  }

  @Test
  void aTopicThatTheBrokerHangsUpOnIsNamedCountedAndPassedOver() {
    broker.onPublish =
        message ->
            message.topic().startsWith("ferrule/m1/grid/Voltage")
                ? null
                : BrokerConnection.Answer.TAKEN;
    site.start(METERS, "");
    site.advance(60);

    assertThat(site.status().waiting()).isLessThan(3 * POINTS);
    assertThat(times("ferrule/m1/grid/Power")).hasSizeGreaterThan(60).isSorted();
    assertThat(times("ferrule/m2/grid/Voltage L1")).hasSizeGreaterThan(60).isSorted();
    assertThat(site.status().dropped()).isBetween(3 * 60L, 3 * 63L);
    assertThat(site.log.lines())
        .anyMatch(line -> line.contains("hangs up on 'ferrule/m1/grid/Voltage L2'"));

    broker.onPublish = message -> BrokerConnection.Answer.TAKEN;
    site.advance(600);
    assertThat(times("ferrule/m1/grid/Voltage L1")).isNotEmpty();
  }

  @Test
  void aPoorNetworkCostsNoReading() {
    Random random = new Random(1);
    broker.onPublish = message -> random.nextInt(40) == 0 ? null : BrokerConnection.Answer.TAKEN;
    site.start(METERS, "");
    site.advance(600);

    assertThat(broker.connections).isGreaterThan(100);
    assertThat(site.status().dropped()).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"FAILED", "BUSY"})
  void whileABrokerFailsOnAllNothingIsDropped(BrokerConnection.Answer answer) {
    site.start(METERS, "");
    broker.onPublish = message -> answer;
    site.advance(120);
    broker.onPublish = message -> BrokerConnection.Answer.TAKEN;
    site.advance(8);

    assertThat(site.status().dropped()).isZero();
    assertThat(times("ferrule/m1/grid/Power")).hasSizeGreaterThanOrEqualTo(130).isSorted();
  }

  @Test
  void aTopicThatAloneKeepsFailingIsGivenUp() {
    broker.onPublish =
        message ->
            message.topic().equals("ferrule/m1/grid/Power")
                ? BrokerConnection.Answer.FAILED
                : BrokerConnection.Answer.TAKEN;
    site.start(METERS, "");
    site.advance(20);
    assertThat(site.status().dropped()).isZero();
    site.advance(40);

    assertThat(site.status().dropped()).isBetween(60L, 63L);
    assertThat(site.status().waiting()).isLessThan(3 * POINTS);
  }

  @Test
  void theRateIsKeptWhileABacklogDrains() {
    broker.isDown = true;
    site.start(METERS, "rate: 50, retain: true");
    site.advance(100);
    broker.isDown = false;
    site.advance(5);
    int before = broker.taken.size();
    site.advance(10);

    assertThat(broker.taken.size() - before).isBetween(490, 510);
    assertThat(broker.retained).containsKey("ferrule/m2/grid/Power");
  }

  @Test
  void aDevicesMessageHoldsOnePollEvenInABacklog() {
    broker.isDown = true;
    site.start(METERS, "payload: device");
    site.advance(1800);
    broker.isDown = false;
    site.advance(6);

    assertThat(broker.payloads("ferrule/m1"))
        .hasSizeGreaterThan(1800)
        .allSatisfy(poll -> assertThat(Json.parse(poll).asList()).hasSize(POINTS));
    assertThat(broker.taken)
        .extracting(Message::topic)
        .containsOnly("ferrule/status", "ferrule/m1", "ferrule/m2");
  }

  @Test
  void aPollPastTheBrokersSizeLimitIsSplit() {
    broker.abilities = new BrokerConnection.Abilities(true, false, 450);
    site.start(METERS, "payload: device");

    assertThat(broker.payloads("ferrule/m1")).isNotEmpty().allMatch(part -> part.length() < 450);
    assertThat(site.status().dropped()).isZero();
  }
}
